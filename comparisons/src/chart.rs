//! The speeds of one race, as bars in SVG.

use std::fmt::Write;

const ROW: usize = 26;
const LABELS: f64 = 110.0;
const BARS: f64 = 420.0;

/// `speeds` are names and MB/s, tmg's first.
pub fn bars(title: &str, speeds: &[(&str, f64)]) -> String {
    let text = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;");
    let (height, fastest) =
        (ROW * (speeds.len() + 2), speeds.iter().map(|&(_, speed)| speed).fold(0.0, f64::max));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"600\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"14\" fill=\"#222\">\n\
         <rect width=\"600\" height=\"{height}\" rx=\"6\" fill=\"#fff\"/>\n\
         <text x=\"14\" y=\"24\" font-weight=\"bold\">{}, in MB/s</text>\n",
        text(title)
    );
    let mut rows: Vec<(usize, &(&str, f64))> = speeds.iter().enumerate().collect();
    rows.sort_by(|(_, a), (_, b)| b.1.total_cmp(&a.1));
    for (row, (index, &(name, speed))) in rows.into_iter().enumerate() {
        let (top, width, colour) = (
            ROW * row + 40,
            BARS * speed / fastest,
            if index == 0 { "#1769aa" } else { "#a9b4bd" },
        );
        _ = writeln!(
            svg,
            "<text x=\"{}\" y=\"{line}\" text-anchor=\"end\">{}</text>\
             <rect x=\"{LABELS}\" y=\"{top}\" width=\"{width:.0}\" height=\"18\" fill=\"{colour}\"/>\
             <text x=\"{:.0}\" y=\"{line}\">{speed:.0}</text>",
            LABELS - 8.0,
            text(name),
            LABELS + width + 6.0,
            line = top + 14,
        );
    }
    svg + "</svg>\n"
}
