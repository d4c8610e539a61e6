//! Deep input on each platform's stack. These tests need little from the system, so that
//! `.ci/other-targets` can run them for other processors and on WebAssembly.

use std::cell::Cell;
use std::rc::Rc;

use tmg::ErrorKind;

tmg::tmg! {
    grammar plain {
        pub depth -> usize = "(" inner:depth ")" => { inner + 1 } / "x" => { 0 };
    }

    // The value is not `Send`, and nor is the argument, which runs at the deepest point.
    #[limits(depth = 50_000, value_depth = 50_000)]
    grammar deep(at_bottom: &dyn Fn() -> usize) {
        pub depth -> Rc<usize> = "(" inner:depth ")" => { Rc::new(*inner + 1) } / "x" => { Rc::new(at_bottom()) };
    }

    grammar large {
        pub value -> [u8; 8_000] = "(" inner:value ")" => { inner } / "x" => { [7; 8_000] };
    }
}

fn nest(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn the_default_limits_fit() {
    let (depth, value_depth) =
        if cfg!(target_family = "wasm") { (128, 128) } else { (100_000, 2_000) };
    assert!(plain::depth::matches(&nest(depth)));
    assert_eq!(plain::depth::tree(&nest(depth)).unwrap().root().descendants().len(), depth + 1);
    assert_eq!(plain::depth(&nest(value_depth)).unwrap(), value_depth);
    assert_eq!(plain::depth::recognize(&nest(depth + 1)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(plain::depth(&nest(value_depth + 1)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(plain::depth(&"(".repeat(value_depth)).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn large_values_never_overflow_the_stack() {
    assert_eq!(large::value(&nest(3)).unwrap()[9], 7);
    match large::value(&nest(128)) {
        Ok(value) => assert_eq!(value[9], 7),
        Err(error) => assert!(cfg!(target_family = "wasm") && error.kind() == ErrorKind::TooLarge),
    }
}

#[test]
fn an_action_sees_its_thread_and_may_call_a_parser() {
    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
    let outer = if cfg!(target_family = "wasm") { 100 } else { 20_000 };
    let inner = move || {
        DEPTH.set(100);
        let at_bottom = || *deep::depth(&nest(DEPTH.get()), &|| 0).unwrap();
        assert_eq!(*deep::depth(&nest(outer), &at_bottom).unwrap(), outer + 100);
    };
    #[cfg(target_family = "wasm")]
    inner();
    #[cfg(not(target_family = "wasm"))]
    switching::on_stack_of(256 << 10, inner);
}

#[cfg(not(target_family = "wasm"))]
mod switching {
    use std::backtrace::Backtrace;
    use std::panic::{catch_unwind, resume_unwind};

    use super::*;

    pub fn on_stack_of(size: usize, work: impl FnOnce() + Send + 'static) {
        std::thread::Builder::new().stack_size(size).spawn(work).unwrap().join().unwrap();
    }

    fn parse_deep_input() {
        assert!(plain::depth::matches(&nest(100_000)));
        // The first switches in place, and the second is long enough to start on a new stack.
        for depth in [30_000, 50_000] {
            assert_eq!(*deep::depth(&nest(depth), &|| 0).unwrap(), depth);
        }
    }

    #[test]
    fn stacks_of_any_size_will_do() {
        for size in [64 << 10, 256 << 10, 8 << 20] {
            on_stack_of(size, parse_deep_input);
        }
    }

    #[test]
    fn a_parse_on_a_new_stack_can_move_to_another() {
        on_stack_of(64 << 10, || {
            // This needs more than the first new stack holds.
            let at_bottom = || usize::from(large::value(&nest(2_000)).unwrap()[9]);
            assert_eq!(*deep::depth(&nest(10), &at_bottom).unwrap(), 17);
        });
    }

    #[test]
    fn a_panic_reaches_the_caller_and_leaves_the_thread_usable() {
        on_stack_of(256 << 10, || {
            let parse = || deep::depth(&nest(5_000), &|| resume_unwind(Box::new(42_u8)));
            assert_eq!(catch_unwind(parse).unwrap_err().downcast_ref(), Some(&42_u8));
            parse_deep_input();
        });
    }

    #[test]
    fn an_action_can_take_a_backtrace() {
        #[inline(never)]
        fn caller_of_the_parser() -> String {
            let trace = Cell::new(String::new());
            let at_bottom = || {
                trace.set(Backtrace::force_capture().to_string());
                0
            };
            assert_eq!(*deep::depth(&nest(3), &at_bottom).unwrap(), 3);
            trace.take()
        }

        on_stack_of(32 << 10, || {
            let trace = caller_of_the_parser();
            // With fibers and with `swapcontext`, a backtrace ends at the switch.
            if trace.contains("call_with_stack_pointer") || cfg!(all(unix, target_arch = "x86_64"))
            {
                assert!(
                    trace.lines().any(|line| line.ends_with("::caller_of_the_parser")),
                    "{trace}"
                );
            }
        });
    }

    #[test]
    fn a_destructor_of_a_thread_local_can_parse() {
        struct ParsesWhenDropped;

        impl Drop for ParsesWhenDropped {
            fn drop(&mut self) {
                assert_eq!(plain::depth(&nest(2_000)).unwrap(), 2_000);
            }
        }

        thread_local!(static LAST: ParsesWhenDropped = const { ParsesWhenDropped });
        on_stack_of(64 << 10, || {
            LAST.with(|_| ());
            assert_eq!(plain::depth(&nest(2_000)).unwrap(), 2_000);
        });
    }

    /// The line of `/proc/self/maps` that holds `address`, and the one before it.
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn mapping_at(address: usize) -> Option<[String; 2]> {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        let holds = |line: &&str| {
            let mut ends = line.split(['-', ' ']).map(|end| u64::from_str_radix(end, 16).unwrap());
            (ends.next().unwrap()..ends.next().unwrap()).contains(&(address as u64))
        };
        let lines: Vec<&str> = maps.lines().collect();
        let index = lines.iter().position(holds)?;
        Some([lines[index].into(), lines[index - 1].into()])
    }

    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn address_in_an_action() -> usize {
        let address = || {
            let marker = 0_u8;
            std::hint::black_box(&raw const marker).addr()
        };
        *deep::depth("x", &address).unwrap()
    }

    #[test]
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn a_tiny_stack_keeps_one_guarded_stack_for_all_its_parses() {
        // glibc may reuse the stack of an ended thread that is up to four times as large.
        on_stack_of(32 << 10, || {
            let address = address_in_an_action();
            let marker = 0_u8;
            assert!(address.abs_diff((&raw const marker).addr()) > 128 << 10);
            let [stack, below] = mapping_at(address).unwrap();
            assert!(stack.contains(" rw-p ") && below.contains(" ---p "), "{below}\n{stack}");
            assert_eq!(address_in_an_action(), address);
        });
    }

    #[cfg(any(target_arch = "x86_64", all(unix, target_arch = "aarch64")))]
    mod coroutines {
        use corosensei::stack::DefaultStack;
        #[cfg(unix)]
        use corosensei::{Coroutine, CoroutineResult, Yielder};

        use super::*;

        #[cfg(unix)]
        fn coroutine(work: impl FnOnce(&Yielder<(), ()>) + 'static) -> Coroutine<(), (), ()> {
            Coroutine::with_stack(DefaultStack::new(64 << 10).unwrap(), |yielder, ()| work(yielder))
        }

        #[test]
        fn deep_input_on_the_stack_of_a_coroutine() {
            // The coroutine's stack is mapped before the thread's and after it, to lie on either side.
            let earlier = DefaultStack::new(64 << 10).unwrap();
            on_stack_of(256 << 10, || {
                parse_deep_input();
                corosensei::on_stack(earlier, parse_deep_input);
                corosensei::on_stack(DefaultStack::new(64 << 10).unwrap(), parse_deep_input);
            });
        }

        #[test]
        #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
        fn flat_input_on_a_coroutine_maps_no_stack_after_the_first() {
            let mut parser = coroutine(|_| {
                let address = address_in_an_action();
                assert!(mapping_at(address).is_some());
                assert_eq!(address_in_an_action(), address);
            });
            assert_eq!(parser.resume(()), CoroutineResult::Return(()));
        }

        #[test]
        #[cfg(unix)]
        fn parses_that_yield_from_their_actions_may_end_in_any_order() {
            let mut parsers = [(); 2].map(|()| {
                coroutine(|yielder| {
                    let at_bottom = || {
                        yielder.suspend(());
                        plain::depth(&nest(2_000)).unwrap()
                    };
                    assert_eq!(*deep::depth(&nest(9_000), &at_bottom).unwrap(), 11_000);
                })
            });
            for expected in [CoroutineResult::Yield(()), CoroutineResult::Return(())] {
                for parser in &mut parsers {
                    assert_eq!(parser.resume(()), expected);
                    parse_deep_input();
                }
            }
        }
    }
}
