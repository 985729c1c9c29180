//! Variables, operators, text, lambdas, pointers and values with parts.

use crate::builtins::forms::Form::{Change, Instruction, Value};
use crate::builtins::forms::{Change as C, Instruction as I, Value as V};
use crate::builtins::row::{Builtin, current, extension, older, recent};
use crate::program::Op;

#[rustfmt::skip]
pub const VARIABLES: &[Builtin] = &[
    current(Value(V::Var), "var variable")
        .takes("PATH").gives("its type")
        .does("The value of a variable, or of a path such as `hero.bag.0`."),
    current(Instruction(I::Set), "set! set'value{,'of}!")
        .also("set.{val,var,variable}!")
        .takes("PLACE VALUE")
        .does("Stores a copy of the value."),
    current(Instruction(I::Step(Op::Add)), "++! inc! increment!")
        .takes("PLACE+")
        .does("Adds one to each int."),
    current(Instruction(I::Step(Op::Subtract)), "--! dec! decrement!")
        .takes("PLACE+")
        .does("Takes one from each int."),
    current(Value(V::Let), "let")
        .takes("((NAME VALUE)*) RESULT").gives("its type")
        .does("The result, with names for the values."),
    current(Value(V::Default), "default")
        .takes("TYPE").gives("TYPE")
        .does("Zero, false, empty or null, part by part."),
    current(Value(V::Cast), "cast")
        .takes("TYPE VALUE").gives("TYPE")
        .does("Converts between int, float and string, between bool and string, or to a \
               subtype. A float is rounded down."),
    extension(Value(V::TryCast), "try_cast")
        .takes("TYPE VALUE").gives("(maybe TYPE)")
        .does("As `cast`, but none where that would fault."),
];

#[rustfmt::skip]
pub const NUMBERS: &[Builtin] = &[
    current(Value(V::Arithmetic(Op::Add)), "+ plus")
        .takes("NUMBER NUMBER+").gives("number")
        .does("The sum. Ints and floats do not mix."),
    current(Value(V::Arithmetic(Op::Subtract)), "- minus")
        .takes("NUMBER NUMBER+").gives("number")
        .does("The first less all the others."),
    current(Value(V::Arithmetic(Op::Multiply)), "* times")
        .takes("NUMBER NUMBER+").gives("number")
        .does("The product."),
    current(Value(V::Arithmetic(Op::Divide)), "/ div divide")
        .takes("NUMBER NUMBER").gives("number")
        .does("The quotient, rounded down for ints."),
    current(Value(V::Arithmetic(Op::Modulo)), "% mod modulo")
        .takes("INT INT").gives("int")
        .does("The remainder, with the sign of the divisor."),
    current(Value(V::Arithmetic(Op::Power)), "^ ** pow power")
        .takes("NUMBER NUMBER").gives("number")
        .does("The first to the power of the second."),
    current(Value(V::Arithmetic(Op::Min)), "min minimum")
        .takes("NUMBER NUMBER+").gives("number")
        .does("The least."),
    current(Value(V::Arithmetic(Op::Max)), "max maximum")
        .takes("NUMBER NUMBER+").gives("number")
        .does("The greatest."),
    current(Value(V::Arithmetic(Op::Abs)), "abs absolute")
        .takes("NUMBER").gives("number")
        .does("The number without its sign."),
    current(Value(V::Arithmetic(Op::Clamp)), "clamp")
        .takes("LOW NUMBER HIGH").gives("number")
        .does("The number kept within the bounds. The low one wins if they cross."),
    current(Value(V::Arithmetic(Op::Random)), "rand rnd random")
        .takes("LOW HIGH").gives("int")
        .does("A random int, both bounds included."),
    extension(Value(V::Fixed(Op::Round)), "round")
        .takes("FLOAT").gives("int")
        .does("The nearest int. Halves go away from zero."),
    extension(Value(V::Fixed(Op::Floor)), "floor")
        .takes("FLOAT").gives("int")
        .does("The nearest int that is not above."),
    extension(Value(V::Fixed(Op::Ceil)), "ceil")
        .takes("FLOAT").gives("int")
        .does("The nearest int that is not below."),
];

#[rustfmt::skip]
pub const LOGIC: &[Builtin] = &[
    current(Value(V::Bool(true)), "true")
        .gives("bool")
        .does("True."),
    current(Value(V::Bool(false)), "false")
        .gives("bool")
        .does("False."),
    current(Value(V::Logic(Op::And)), "and /\\")
        .takes("BOOL BOOL+").gives("bool")
        .does("Whether all are true. Stops at the first that is false."),
    current(Value(V::Logic(Op::Or)), "or \\/")
        .takes("BOOL BOOL+").gives("bool")
        .does("Whether any is true. Stops at the first that is."),
    current(Value(V::Logic(Op::Not)), "not ~")
        .also("!")
        .takes("BOOL").gives("bool")
        .does("The opposite."),
    current(Value(V::Logic(Op::Implies)), "implies => ->")
        .takes("BOOL BOOL").gives("bool")
        .does("False only if the first is true and the second false."),
    current(Value(V::Logic(Op::OneIn)), "one.in OneIn exactly'one{,'in}")
        .also("one exactly.one.in")
        .takes("BOOL+").gives("bool")
        .does("Whether exactly one is true."),
    current(Value(V::Compare(Op::Equal)), "= == eq equals")
        .takes("VALUE VALUE+").gives("bool")
        .does("Whether all are equal, part by part."),
    current(Value(V::Compare(Op::Less)), "< lt lower'than")
        .takes("VALUE VALUE").gives("bool")
        .does("Whether the first comes before the second."),
    current(Value(V::Compare(Op::LessOrEqual)), "=< <= le lower'equal'than")
        .also("lower.equal.than")
        .takes("VALUE VALUE").gives("bool")
        .does("Whether the first comes before the second or equals it."),
    current(Value(V::Compare(Op::Greater)), "> gt greater'than")
        .takes("VALUE VALUE").gives("bool")
        .does("Whether the first comes after the second."),
    current(Value(V::Compare(Op::GreaterOrEqual)), ">= ge greater'equal'than")
        .also("greater.equal.than")
        .takes("VALUE VALUE").gives("bool")
        .does("Whether the first comes after the second or equals it."),
];

#[rustfmt::skip]
pub const TEXT: &[Builtin] = &[
    current(Value(V::Text), "text")
        .takes("PROSE").gives("text")
        .does("The prose, with its values as they are now."),
    current(Value(V::Newline), "newline n")
        .gives("text")
        .does("A line break, which swallows the spaces beside it."),
    current(Value(V::TextEffect), "text.effect")
        .takes("EFFECT PROSE").gives("text")
        .does("The prose under an effect, written `NAME` or `(NAME VALUE+)`."),
    current(Value(V::JoinText), "join'text text_join textJoin")
        .takes("TEXTS LINK").gives("text")
        .does("The texts of a list or set, with the link between them."),
    extension(Value(V::Vary), "vary")
        .takes("MODE ITEM+").gives("text")
        .does("Another item each time. The mode is `stop`, `cycle`, `once`, `random` or `deck`."),
    extension(Value(V::Fixed(Op::PlainText)), "text:plain")
        .takes("TEXT").gives("string")
        .does("The characters without their effects."),
    current(Value(V::String), "string")
        .takes("WORD+").gives("string")
        .does("The words, joined by single spaces. `( WORD+ )` is the same."),
    extension(Value(V::Fixed(Op::Size)), "string:size")
        .takes("STRING").gives("int")
        .does("The number of code points."),
    extension(Value(V::Slice), "string:slice")
        .takes("FROM BEFORE STRING").gives("string")
        .does("A run of code points, with bounds as for `list:slice`."),
    extension(Value(V::Fixed(Op::Concat)), "string:concat")
        .takes("STRING+").gives("string")
        .does("The strings, end to end."),
    extension(Value(V::Fixed(Op::Join)), "string:join")
        .takes("LINK STRINGS").gives("string")
        .does("The strings of a list, with the link between them."),
    extension(Value(V::Fixed(Op::Split)), "string:split")
        .takes("LINK STRING").gives("(list string)")
        .does("The pieces between the links, empty ones too. An empty link gives the characters."),
    extension(Value(V::Fixed(Op::Contains)), "string:contains")
        .takes("PART STRING").gives("bool")
        .does("Whether the part occurs in the string."),
    recent(Value(V::Fixed(Op::Decimals)), "fixed")
        .takes("DIGITS FLOAT").gives("string")
        .does("The float with that many decimals. Halves are rounded away from zero."),
    extension(Value(V::Fixed(Op::Upper)), "string:upper")
        .takes("STRING").gives("string")
        .does("In capitals."),
    extension(Value(V::Fixed(Op::Lower)), "string:lower")
        .takes("STRING").gives("string")
        .does("In small letters."),
];

#[rustfmt::skip]
pub const COMPOUNDS: &[Builtin] = &[
    current(Value(V::Cons), "cons")
        .takes("VALUE VALUE").gives("(cons A B)")
        .does("A pair. A bare word is always a string here."),
    current(Value(V::Half(0)), "car")
        .takes("PAIR").gives("A")
        .does("The first half, as a place."),
    current(Value(V::Half(1)), "cdr")
        .takes("PAIR").gives("B")
        .does("The second half, as a place."),
    extension(Value(V::Tuple), "tuple")
        .takes("VALUE+").gives("(tuple TYPE+)")
        .does("A tuple."),
    extension(Value(V::StructOf), "struct:of")
        .takes("TYPE VALUE*").gives("TYPE")
        .does("A structure from all its fields, in the order of the declaration."),
    current(Value(V::Field), "struct:field struct:get{,.field}")
        .also("field get.field field.access")
        .takes("FIELD STRUCTURE").gives("its type")
        .does("The field, as a place. Pointers are followed."),
    current(Change(C::SetFields), "struct:set.fields{,!} struct:set{,!}")
        .also("set.fields{,!}")
        .takes("STRUCTURE (FIELD VALUE)*").gives("its type")
        .does("The structure with these fields replaced."),
    extension(Value(V::Some), "some")
        .takes("VALUE").gives("(maybe T)")
        .does("A maybe that holds the value."),
    extension(Value(V::None), "none")
        .gives("(maybe T)")
        .does("A maybe that holds nothing. It takes its type from where it stands."),
    extension(Value(V::IsSome), "maybe:is_some")
        .takes("MAYBE").gives("bool")
        .does("Whether it holds a value."),
    extension(Value(V::MaybeOr), "maybe:or")
        .takes("MAYBE FALLBACK").gives("T")
        .does("Its value, or else the fallback."),
];

#[rustfmt::skip]
pub const REFERENCES: &[Builtin] = &[
    current(Value(V::Lambda), "lambda")
        .takes("((TYPE NAME)*) VALUE").gives("(lambda R (TYPE*))")
        .does("A computation as a value. It sees its parameters, the globals and copies of the locals around it."),
    current(Value(V::Eval), "eval evaluate")
        .takes("LAMBDA VALUE*").gives("R")
        .does("The lambda's result for these arguments."),
    current(Value(V::Partial), "partial partial'{eval,evaluate}")
        .takes("LAMBDA VALUE*").gives("(lambda R (TYPE*))")
        .does("The lambda with its first parameters fixed."),
    current(Value(V::Ptr), "ptr ref addr address{,'of} {pointer,reference}{,'to}")
        .also("{ptr,ref}.to")
        .takes("PLACE").gives("(ptr T)")
        .does("A pointer to the place."),
    current(Value(V::At), "at")
        .takes("POINTER").gives("T")
        .does("The pointer's target, as a place."),
    current(Instruction(I::Allocate), "allocate! alloc! malloc! new! create!")
        .takes("PLACE")
        .does("Points a pointer at a new cell that holds the default."),
    older(Value(V::New), "new reserve create")
        .takes("TYPE").gives("(ptr TYPE)")
        .does("A pointer to a new cell. It cannot stand in a lambda, a loop's condition or a \
               choice's entries."),
    current(Instruction(I::Free), "free! delete! destroy!")
        .also("release!")
        .takes("POINTER")
        .does("Ends the cell. A null pointer is left alone."),
];
