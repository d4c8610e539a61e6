//! A partition as the runtime's classes.

use tmg_tables::Classes;

use crate::base::symbols::{Alphabet, Partition};

pub fn with_classes<T>(
    alphabet: Alphabet,
    partition: &Partition,
    work: impl FnOnce(Classes<'_>) -> T,
) -> T {
    let Partition { starts, classes, .. } = partition;
    let stretch = |symbol: u32| starts.partition_point(|&start| start <= symbol) - 1;
    let limit = if alphabet == Alphabet::Text { 0x80 } else { 0x100 };
    let narrow: Vec<u16> = (0..limit).map(|symbol| classes[stretch(symbol)] as u16).collect();
    let wide =
        starts.iter().zip(classes).skip(stretch(limit)).filter(|_| alphabet == Alphabet::Text);
    let wide: Vec<(u32, u16)> = wide.map(|(&start, &class)| (start, class as u16)).collect();
    work(Classes {
        alphabet: alphabet.into(),
        count: partition.len(),
        narrow: &narrow,
        wide: &wide,
    })
}
