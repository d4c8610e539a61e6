//! Gives one compile error for source that tmg 0.1.0 generated.
//!
//! Later versions check their version themselves, in one import for each file. Source from 0.1.0 has
//! no such check: each of its blocks imports `__private::prelude::*`, which is now this module.
//! Removing that module would give an error for every block, and none would name the remedy.
//!
//! So every name that the old source uses still resolves, but nearly every type is [`Outdated`],
//! whose definition holds a constant that panics. rustc evaluates that constant once for a crate, reports
//! its message, and from then on keeps quiet about whatever involves the type. This crate never uses
//! the type in an item that rustc checks, so it builds itself.
//!
//! Nothing here is tied to the present runtime, so this file stays as it is. The names and the
//! numbers of parameters are those of 0.1.0.

#![doc(hidden)]
#![allow(missing_docs, non_snake_case, clippy::result_unit_err)]

use core::ops::Range;

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// `T` takes up the type parameters of an alias, since rustc refuses unused ones.
#[rustfmt::skip]
pub type Outdated<T = ()> = <Constant<{
    panic!(
        "this crate includes source that tmg 0.1.0 wrote; generate it again with `tmg generate`, \
         or upgrade `tmg-codegen` if a build script wrote it"
    )
}> as Ignore<T>>::Output;

/// The length of an array would serve rustc as well. But rustdoc evaluates those, so it would fail
/// for a crate that re-exports this one.
pub struct Constant<const N: usize>;

pub trait Ignore<T> {
    type Output;
}

impl<T, const N: usize> Ignore<T> for Constant<N> {
    type Output = ();
}

/// Declares each name as [`Outdated`].
macro_rules! types {
    ($($name:ident $(<$lifetime:lifetime>)?),*) => {
        $(pub type $name $(<$lifetime>)? = $crate::outdated::Outdated;)*
    };
}

/// Declares functions that take arguments of any types, and give any type.
macro_rules! functions {
    ($($name:ident($($argument:ident),*)),*) => {
        $(pub fn $name<$($argument,)* R>($(_: $argument),*) -> R { unreachable!() })*
    };
}

/// Declares methods that take arguments of any types, and give the type before the colon, or
/// with `_` any type.
macro_rules! methods {
    (_: $($name:ident($($argument:ident),*)),*) => {
        $(pub fn $name<$($argument,)* T>(&self $(, _: $argument)*) -> T { unreachable!() })*
    };
    ($gives:ty: $($name:ident($($argument:ident),*)),*) => {
        $(pub fn $name<$($argument),*>(&self $(, _: $argument)*) -> $gives { unreachable!() })*
    };
}

types!(Alphabet, ByteSet, Classes<'a>, Error, Grammar<'a>, Limits, Miss, Nodes);
types!(Outcome, Profile, Span, Stage<'a>);
pub type Node<'a> = nested::Node<'a, Outdated>;
pub type Stream<R> = Outdated<R>;
pub type Tree<'i, R, I> = Outdated<(R, *const I)>;

functions!(after_char(A, B), ascii_or_char_in(A, B, C), attempt(A, B), discard(A));
functions!(farther(A, B, C), match_if(A, B, C), stand_ins(A), starts_with(A, B, C));
functions!(stay(A, B, C), to_count(A));

pub fn answer<T>(code: impl FnOnce() -> T) -> T {
    code()
}

pub const DEFAULT_DEPTH: usize = 0;
pub const DEFAULT_VALUE_DEPTH: usize = 0;
pub const HALT: usize = 0;
pub const FAIL: u8 = 0;
pub const STOP: u8 = 1;

pub trait Meter {
    fn if_rereading(site: usize) -> usize {
        site
    }
}

impl Meter for () {}

pub trait Hooks<const SITES: usize, const SCANS: usize>: Copy {
    fn hook<M: Meter>(
        self,
        _: &mut Run<M, Self, SITES, SCANS>,
        _: &[u8],
        _: usize,
        _: usize,
        _: &[()],
    );

    fn token(self, _: usize) -> Option<String> {
        None
    }
}

pub struct Rayon;

pub trait Schedule {}

impl<T> Schedule for T {}

pub struct Token<T>(pub T);

pub trait ShowDebug {
    fn show(&self) -> Option<String> {
        None
    }
}

impl<T> ShowDebug for Token<T> {}

pub trait ShowNothing {}

// These two are real types. Were they outdated, a token pattern would have no type to go by, and
// would bind its names by value, where the user's actions expect references.
pub struct Builder<'r, 'i, I: ?Sized, R>(pub &'i I, pub &'r R);
pub struct Run<M, H, const SITES: usize, const SCANS: usize>(pub M, pub H);

impl<'i, I: ?Sized, R> Builder<'_, 'i, I, R> {
    pub fn new(_: &mut R, _: &'i I, _: &[u8], _: usize, _: usize) -> Self {
        unreachable!()
    }

    methods!((): seek(A), trail(A));
    methods!(bool: never());
    methods!(usize: at(), start(A));
    methods!(&'i I: slice(A), source());
    methods!(Range<usize>: span(A));
    methods!(Option<u8>: next_byte(A));

    pub fn nest<T, E>(&self, _: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        unreachable!()
    }

    pub fn with_stack<T, E>(&self, _: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        unreachable!()
    }

    methods!(_: act(A, B, C), catch_up(), end_of(A), fail(), finds(A), probe(A), read(A));
}

impl<M, H, const SITES: usize, const SCANS: usize> Run<M, H, SITES, SCANS> {
    methods!((): release(A, B), step(A));
    methods!(usize: memoized_scan(A, B, C, D, E, F), scan(A, B, C, D, E), waiting());
    methods!(_: guard(A, B), hook(A, B, C, D), known(A, B), nest(A, B, C), remember(A, B, C, D));
    methods!(_: take(A, B, C, D));
}

/// The members that hold lists of lists. rustc needs their types to see inner lists of different
/// lengths as slices. `T` is [`Outdated`], which keeps it quiet about the members that are left out.
/// Only a bound mentions `T`, because rustdoc would evaluate the type of a field.
pub mod nested {
    use super::{Constant, Ignore};

    pub enum Node<'a, T>
    where
        Constant<0>: Ignore<(), Output = T>,
    {
        Word(&'a str, &'a [&'a [u32]], &'a [u32]),
    }

    pub struct Tables<'a, T>
    where
        Constant<0>: Ignore<(), Output = T>,
    {
        pub choices: &'a [&'a [(u16, u16, u16)]],
        pub combine: &'a [&'a [u32]],
        pub moves: &'a [(u32, &'a [u32], &'a str)],
    }
}

pub mod schema {
    types!(Form<'a>, Role, Start<'a>);
    pub type Schema<'a> = super::nested::Tables<'a, super::Outdated>;
    functions!(Start(A, B), Symbols(A, B, C), Variable(A, B, C, D));
    pub const FAILURE: u32 = 0;
    pub const MARKER: u32 = 0;
    pub const SUCCESS: u32 = 0;
}

pub mod terms {
    types!(Arities, Counter<'a>, Goal, Lexer<'a>, Step);
    pub type Count<'a, M> = super::Outdated<M>;

    type Rule<S, O> = fn(&mut S, &[u8], usize) -> O;

    /// A real type, so that the different functions in one list are taken as pointers.
    pub struct Signature<'a> {
        pub alphabet: (),
        pub names: &'a [&'a str],
        pub lexer: Option<&'a ()>,
    }

    impl Signature<'_> {
        methods!(_: count(A, B), count_on(A, B));

        pub fn count_with<S, O, T>(
            &self,
            _: (),
            _: Rule<S, O>,
            _: &[(Rule<S, O>, u32)],
            _: &[u8],
            _: (),
        ) -> T {
            unreachable!()
        }
    }
}

pub mod earley {
    types!(Grammar<'a>, Next, Nonterminal<'a>, Start<'a>, Dot);
    functions!(Dot(A, B), Start(A, B));
    pub const DEFAULT_WORK: usize = 0;
    pub const NONE: u32 = 0;
}

pub mod pushdown {
    types!(Pair, Run<'a>);
    pub type Automaton<'a> = super::nested::Tables<'a, super::Outdated>;
    pub const NONE: u32 = 0;
}

pub mod floyd {
    use super::{Meter, Run};

    types!(Action, Edge, FloydTables<'a>, Goal<'a>, Lexeme, Nonterminal<'a>);
    types!(Phase, Places, Rename, Terminal<'a>);
    pub type Automaton<'a> = super::nested::Tables<'a, super::Outdated>;
    pub type Start<'a, L> = super::Outdated<L>;
    functions!(append(A, B), drops(A), pop(A), take(A));
    pub const NONE: u16 = 0;

    pub trait Language<H, const SITES: usize, const SCANS: usize>: Copy {
        fn automaton(&self) -> &();

        fn skip<M: Meter>(self, _: &mut Run<M, H, SITES, SCANS>, _: &[u8], _: usize);

        fn token<M: Meter>(
            self,
            _: &mut Run<M, H, SITES, SCANS>,
            _: &[u8],
            _: usize,
        ) -> Result<(), ()>;

        fn atom(self, _: u16) -> Option<()> {
            None
        }

        fn perform(self, _: (), _: u16, _: impl FnMut(u16) -> Result<(), ()>) -> Result<(), ()> {
            Ok(())
        }
    }
}
