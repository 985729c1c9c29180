//! Conditionals, loops, sequences, choices and prompts.

use crate::builtins::forms::Form::{Conditional, Entry, Instruction, Value};
use crate::builtins::forms::{Conditional as C, EntryForm as E, Instruction as I, Value as V};
use crate::builtins::row::{Builtin, current, extension};
use crate::program::PromptKind;

#[rustfmt::skip]
pub const CONDITIONALS: &[Builtin] = &[
    current(Conditional(C::If), "if")
        .takes("CONDITION INSTRUCTION*")
        .does("Runs the instructions if the condition holds. As an argument it is `if_else`."),
    current(Conditional(C::IfElse), "if'else")
        .takes("CONDITION THEN OTHERWISE")
        .does("One of two instructions, values or entries."),
    current(Conditional(C::Cond), "cond")
        .takes("(CONDITION OUTCOME)+")
        .does("The first outcome whose condition holds. As a value, the last is taken untested."),
    current(Conditional(C::Switch), "switch")
        .takes("VALUE (CASE OUTCOME)+ DEFAULT")
        .does("The outcome of the first case that equals the value, or else the default."),
    extension(Conditional(C::Match), "match")
        .takes("VALUE (PATTERN OUTCOME)+")
        .does("The outcome for the value's variant. A pattern is `NAME`, `(NAME BINDING*)` or \
               `_`."),
    current(Instruction(I::While), "while")
        .takes("CONDITION INSTRUCTION*")
        .does("Repeats while the condition holds."),
    current(Instruction(I::DoWhile), "do.while")
        .takes("CONDITION INSTRUCTION*")
        .does("Runs once, then repeats while the condition holds."),
    current(Instruction(I::For), "for")
        .takes("FIRST CONDITION STEP INSTRUCTION*")
        .does("Runs the first instruction, then the body and the step while the condition \
               holds. In a choice, the first and the step are each `((NAME VALUE)*)`."),
    current(Instruction(I::ForEach), "foreach for_each")
        .takes("SOURCE NAME INSTRUCTION*")
        .does("Runs once with a copy of each element of a list, set or dictionary."),
    current(Instruction(I::Break), "break!")
        .does("Leaves the innermost loop."),
    current(Instruction(I::Assert), "assert!")
        .takes("CONDITION PROSE")
        .does("Tells the host if the condition is false, and goes on."),
];

#[rustfmt::skip]
pub const SEQUENCES: &[Builtin] = &[
    current(Instruction(I::Visit),
        "visit! {visit,call}{,_,.sequence,.seq,.procedure,.proc}! \
         {visit,call}.{Sequence,Seq,Procedure,Proc}!")
        .takes("SEQUENCE VALUE*")
        .does("Runs a sequence and comes back."),
    current(Instruction(I::Jump),
        "jump'to! \
         {jump,jump'to,go'to,continue'as,continue'to,continue'with}{,.sequence,.seq,.procedure,.proc,.Sequence,.Seq,.Procedure,.Proc}!")
        .also("exec{,.sequence,.seq,.procedure,.proc}!")
        .takes("SEQUENCE VALUE*")
        .does("Runs a sequence in place of the present one."),
    current(Instruction(I::Done), "done!")
        .does("Returns from the present sequence."),
    current(Instruction(I::End), "end!")
        .does("Ends the story."),
    current(Value(V::Sequence), "sequence seq")
        .takes("NAME").gives("(sequence (TYPE*))")
        .does("The sequence as a value."),
    extension(Value(V::Visits), "visits")
        .takes("NAME").gives("int")
        .does("How often the sequence has been entered, the present time included."),
];

#[rustfmt::skip]
pub const INPUT: &[Builtin] = &[
    current(Instruction(I::Choice), "player.choice! choice! user.choice!")
        .takes("ENTRY+")
        .does("Offers options and runs the chosen one. Entries may be grouped, and stand in \
               conditionals, `for` and `foreach`."),
    current(Entry(E::Option), "option {player,user}.option")
        .takes("(PROSE) INSTRUCTION*")
        .does("An entry with a label."),
    current(Entry(E::Event), "event {player,user}.event")
        .takes("(NAME VALUE*) INSTRUCTION*")
        .does("An entry that a declared input event picks."),
    extension(Entry(E::Once), "once")
        .takes("ENTRY")
        .does("Offers the entry until one of its options has been chosen."),
    current(Instruction(I::Prompt(PromptKind::Int)), "prompt.integer! prompt.int!")
        .takes("TARGET MIN MAX PROSE")
        .does("Asks for an int within the bounds. The target is a place or a pointer."),
    current(Instruction(I::Prompt(PromptKind::Float)), "prompt.float!")
        .takes("TARGET MIN MAX PROSE")
        .does("Asks for a float within the bounds."),
    current(Instruction(I::Prompt(PromptKind::String)), "prompt.string! prompt.str!")
        .takes("TARGET MIN MAX PROSE")
        .does("Asks for a string whose length is within the bounds."),
    current(Instruction(I::Prompt(PromptKind::Command)), "prompt.command! prompt.cmd!")
        .takes("TARGET MIN MAX PROSE")
        .does("Asks for a line, and stores its words in a list of strings."),
];
