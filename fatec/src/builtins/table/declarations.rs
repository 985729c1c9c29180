//! Types, declarations and directives.

use crate::builtins::forms::Form::{Declaration, IgnoreError, Instruction, Type};
use crate::builtins::forms::{Declaration as D, Instruction as I, TypeForm as T};
use crate::builtins::row::{Builtin, current, extension, recent};

#[rustfmt::skip]
pub const TYPES: &[Builtin] = &[
    current(Type(T::List), "list")
        .takes("TYPE")
        .does("Elements in the order that the story puts them."),
    current(Type(T::Set), "set")
        .takes("TYPE")
        .does("Distinct elements of a comparable type, in ascending order."),
    extension(Type(T::Dict), "dict")
        .takes("KEY_TYPE VALUE_TYPE")
        .does("Values by comparable key, in the order of the keys."),
    current(Type(T::Pair), "cons")
        .takes("TYPE TYPE")
        .does("A pair."),
    extension(Type(T::Tuple), "tuple")
        .takes("TYPE+")
        .does("Up to 12 parts, reached as `t.0`, `t.1` and so on."),
    extension(Type(T::Maybe), "maybe")
        .takes("TYPE")
        .does("A value or none."),
    current(Type(T::Ptr), "ptr")
        .also("{ref,reference,pointer}{,.to}")
        .takes("TYPE")
        .does("A pointer."),
    extension(Type(T::ConstPtr), "const_ptr")
        .takes("TYPE")
        .does("A pointer that cannot be written or freed through."),
    current(Type(T::Lambda), "lambda")
        .takes("RESULT_TYPE (TYPE*)")
        .does("A stored computation."),
    current(Type(T::Sequence), "sequence seq")
        .takes("(TYPE*)")
        .does("A stored sequence. The inner parentheses may be left out, and a bare `sequence` \
               takes nothing."),
];

#[rustfmt::skip]
pub const FILES: &[Builtin] = &[
    current(Declaration(D::Version), "fate.version")
        .takes("WORD")
        .does("Opens every file. The word is `2`, or `1` for the rules of Tonkadur."),
    current(Declaration(D::Require), "require")
        .takes("PATH")
        .does("Loads a file here, unless it is already loaded."),
    current(Declaration(D::Include), "include")
        .takes("PATH")
        .does("Loads a file here, even if it is already loaded."),
    current(Declaration(D::RequireExtension), "require.extension")
        .takes("WORD")
        .does("Has no effect."),
    current(IgnoreError, "ignore.error{,!} ignore.warning{,!}")
        .takes("CATEGORY CONTENT")
        .does("Its content, without the warnings of that category."),
];

#[rustfmt::skip]
pub const DECLARATIONS: &[Builtin] = &[
    current(Declaration(D::Global), "global")
        .takes("TYPE NAME [VALUE]")
        .does("A variable of the whole story. The type `auto` is that of the value."),
    recent(Declaration(D::Constant), "constant")
        .takes("TYPE NAME VALUE")
        .does("A global that nothing can change, and that is not saved."),
    current(Declaration(D::External), "external extern")
        .takes("TYPE NAME")
        .does("A global that the host sets."),
    current(Instruction(I::Local), "local")
        .takes("TYPE NAME [VALUE]")
        .does("A variable that lasts to the end of its scope. The type `auto` is that of the \
               value."),
    current(Declaration(D::Alias),
        "declare.alias.type {declare,define,def}.{alias.type,sub.type,type} typedef")
        .takes("TYPE NAME")
        .does("A subtype of a primitive, or another name for any other type."),
    current(Declaration(D::Structure),
        "declare.structure {declare,define,def}.{structure,struct}{,.type}")
        .also("{declare,define,def}.dict{,.type}")
        .takes("NAME (TYPE FIELD)*")
        .does("A type with named fields."),
    extension(Declaration(D::Enumeration), "declare.enum.type {declare,define,def}.enum{,.type}")
        .takes("NAME (VARIANT TYPE*)+")
        .does("A type with variants, each built as `(NAME:VARIANT VALUE*)`."),
    current(Declaration(D::Sequence),
        "define.sequence {declare,define,def}.{sequence,seq,procedure,proc}")
        .takes("NAME ((TYPE NAME)*) INSTRUCTION*")
        .does("A part of the story to visit or jump to, from before or after its definition."),
    current(Declaration(D::Instruction), "declare.instruction {define,def}.instruction")
        .takes("NAME ((TYPE NAME)*) INSTRUCTION*")
        .does("An instruction, called as `(NAME! VALUE*)`."),
    current(Declaration(D::Computation), "declare.computation {define,def}.computation")
        .takes("NAME ((TYPE NAME)*) VALUE")
        .does("A computation, called as `(NAME VALUE*)`."),
    current(Declaration(D::Effect), "declare.text.effect {define,def}.text.effect")
        .takes("NAME TYPE*")
        .does("An effect for `text_effect`."),
    current(Declaration(D::Event),
        "declare.input.event {declare,define,def}.{input.event,event}{,.type}")
        .takes("NAME TYPE*")
        .does("An input for `event`."),
    current(Declaration(D::ExtraInstruction),
        "declare.extra.instruction {define,def}.extra.instruction")
        .takes("NAME TYPE*")
        .does("An instruction that the host carries out."),
    current(Declaration(D::ExtraComputation),
        "declare.extra.computation {define,def}.extra.computation")
        .takes("RESULT_TYPE NAME TYPE*")
        .does("A computation that the host answers."),
    current(Declaration(D::ExtraType), "declare.extra.type {define,def}.extra.type")
        .takes("NAME [ARITY COMPARABLE]")
        .does("A type of the host's, which the story can store and pass."),
    extension(Declaration(D::Rename), "declare.rename")
        .takes("KIND [OWNER] OLD NEW")
        .does("Lets saves find what they know by an older name."),
    recent(Declaration(D::Derive), "declare.derive")
        .takes("TRAIT TYPE*")
        .does("Has Rust derive a trait, such as `serde::Serialize`, for these types or for all."),
];
