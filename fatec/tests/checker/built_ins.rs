//! Every name in the table is accepted, and the manual lists the table.

use std::collections::HashSet;
use std::{env, fs};

use fatec::builtins::*;
use fatec::check::Version;
use fatec::program::{Op, PromptKind};

const DECLARATIONS: &str = "
    (declare_structure #s (int f)) (declare_text_effect e) (declare_input_event ev)
    (define_sequence q ()) (global int i) (global float x) (global string w) (global #s st)
    (global (list int) l) (global (list int) l2) (global (set int) s) (global (dict int int) d)
    (global (list string) ws) (global (ptr int) p) (global (maybe int) m)
    (declare_tag t) (define_options o () (named entry (option (a))))";

/// A lambda from `parameters` ints to `result`.
fn lambda(parameters: usize, result: &str) -> String {
    let parameters: String = (0..parameters).map(|index| format!("(int a{index})")).collect();
    format!("(lambda ({parameters}) {result})")
}

fn merge(merge: Merge, name: &str) -> String {
    let lambda = lambda(2 + usize::from(merge.indexed) * (1 + usize::from(merge.safe)), "1");
    match (merge.safe, name.contains(':')) {
        (false, _) => format!("{lambda} s l"),
        (true, true) => format!("{lambda} s 0 l 0"),
        (true, false) => format!("{lambda} 0 s 0 l"),
    }
}

fn declaration(form: Declaration) -> &'static str {
    use Declaration::*;
    match form {
        Version | RequireExtension => "1",
        Require | Include => "other.fate",
        Global | External | Alias | ExtraComputation => "int #n",
        Structure => "#n (int f)",
        Enumeration => "#n (a int)",
        Rename => "global j i",
        Derive => "Hash",
        ExtraType | Effect | Event | ExtraInstruction => "#n",
        Sequence | Instruction | Computation => "#n () 1",
        Constant => "int n 1",
        Speaker => "n Ann",
        Tag => "n int",
        Options => "n () (option (a))",
    }
}

/// `$` stands for a collection of the kind that the name asks for.
fn instruction(form: Instruction, name: &str) -> String {
    use Instruction as I;
    let arguments = match form {
        I::Local => "int n",
        I::Set => "i 1",
        I::Step(_) => "i",
        I::While | I::DoWhile | I::Assert => "(true) a",
        I::For => "() (true) ()",
        I::ForEach => "l n",
        I::Break | I::Done | I::End => "",
        I::Visit | I::Jump => "q",
        I::Choice => "(option (a))",
        I::Prompt(PromptKind::Int) => "i 1 2 a",
        I::Prompt(PromptKind::Float) => "x 1.0 2.0 a",
        I::Prompt(PromptKind::String) => "w 1 2 a",
        I::Prompt(PromptKind::Command) => "ws 1 2 a",
        I::Allocate | I::Free => "p",
        I::Clear => "$",
        I::Pop(_) => "$ i",
        I::Partition { indexed } => return lambda(1 + usize::from(indexed), "(true)") + " $ l2",
        I::Map { indexed } => return lambda(1 + usize::from(indexed), "1") + " $",
        I::Merge(form) => return merge(form, name),
    };
    arguments.into()
}

fn change(form: Change) -> String {
    use Change::*;
    let arguments = match form {
        Add | Push(_) | Remove | RemoveEach | RemoveAt | RemoveKey => "1 $",
        AddAt | Sublist | Insert => "1 2 $",
        AddAll | RemoveAll => "l2 $",
        Reverse | Shuffle => "$",
        Splice => "_ 1 s $",
        SetFields => "st (f 1)",
        Sort => return lambda(2, "1") + " $",
        Filter { indexed } => return lambda(1 + usize::from(indexed), "(true)") + " $",
    };
    arguments.into()
}

fn value(form: Value, name: &str) -> String {
    use Value as V;
    let arguments = match form {
        V::Bool(_) | V::Newline | V::None | V::Glue | V::Echo | V::Turns => "",
        V::Tag => "t",
        V::Chosen => "entry",
        V::Fixed(Op::Decimals) => "1 x",
        V::Default | V::New | V::Empty => "int",
        V::Var | V::Ptr | V::Tuple | V::Some | V::Of | V::Arithmetic(Op::Abs) => "i",
        V::Let => "((a 1)) a",
        V::Cast | V::TryCast => "int 1.5",
        V::Arithmetic(Op::Clamp) | V::Fixed(Op::Range) => "1 2 3",
        V::Arithmetic(_) | V::Compare(_) | V::Cons => "1 2",
        V::Logic(Op::Not) => "(true)",
        V::Logic(_) => "(true) (false)",
        V::Fixed(Op::Round | Op::Floor | Op::Ceil) => "x",
        V::Fixed(Op::Join) => "a ws",
        V::Fixed(Op::Split | Op::Contains) => "a w",
        V::Fixed(_) | V::String | V::Text => "a",
        V::TextEffect => "e a",
        V::JoinText => "(list:of (text a)) a",
        V::Vary => "deck a b",
        V::Sequence | V::Visits => "q",
        V::Lambda => "() 1",
        V::Eval | V::Partial => "(lambda ((int a)) a) 1",
        V::At => "p",
        V::Half(_) => "(cons 1 2)",
        V::Field => "f st",
        V::StructOf => "#s 1",
        V::IsSome => "m",
        V::MaybeOr => "m 1",
        V::Access | V::AccessPtr | V::Get | V::Search(_) => "1 $",
        V::Slice => "1 _ $",
        V::Measure(_) | V::Pop(_) => "$",
        V::DictOf => "(1 2)",
        V::Map { indexed } => return lambda(1 + usize::from(indexed), "1") + " $",
        V::Partition { indexed } => return lambda(1 + usize::from(indexed), "(true)") + " $",
        V::Fold(_) => return lambda(2, "1") + " 0 $",
        V::Merge(form) => return merge(form, name),
    };
    arguments.into()
}

/// A story that uses `name`, which is one of the names of `form`.
fn story(form: Form, name: &str) -> String {
    let collection = match name.split_once(':') {
        Some(("set", _)) => "s",
        Some(("dict", _)) => "d",
        Some(("string", _)) => "w",
        _ => "l",
    };
    let call = |arguments: &str| format!("({name} {})", arguments.replace('$', collection));
    let as_value = |arguments: &str| format!("(local auto result {})", call(arguments));
    let usage = match form {
        Form::Declaration(Declaration::Version) => return call("1"),
        Form::Declaration(form) => call(declaration(form)),
        Form::Type(TypeForm::Lambda) => format!("(local {} n)", call("int ()")),
        Form::Type(TypeForm::Dict | TypeForm::Pair) => format!("(local {} n)", call("int int")),
        Form::Type(_) => format!("(local {} n)", call("int")),
        Form::Instruction(form) => format!("(while (true) {})", call(&instruction(form, name))),
        Form::Entry(EntryForm::Once) => format!("(choice! {})", call("(option (a))")),
        Form::Entry(EntryForm::Enabled) => format!("(choice! {})", call("(true) (option (a))")),
        Form::Entry(EntryForm::Named) => format!("(choice! {})", call("n (option (a))")),
        Form::Entry(EntryForm::Shared) => format!("(choice! {})", call("o")),
        Form::Entry(EntryForm::Otherwise) => format!("(choice! {})", call("a")),
        Form::Entry(_) => format!("(choice! {})", call("(ev)")),
        Form::Conditional(form) => {
            let arguments = match form {
                Conditional::If | Conditional::IfElse => "(true) 1 2",
                Conditional::Cond | Conditional::Pick => "((true) 1)",
                Conditional::Switch => "i (1 2) 3",
                Conditional::Match => "m (_ 1)",
            };
            call(arguments) + &as_value(arguments)
        }
        Form::IgnoreError => call("unreachable 1"),
        Form::Value(Value::None) => format!("(set! m {})", call("")),
        Form::Value(form @ (Value::Tag | Value::Glue | Value::Echo)) => {
            format!("(choice! (option (a) Words {}))", call(&value(form, name)))
        }
        Form::Value(form) => as_value(&value(form, name)),
        // It would break the set's order, so the name exists only to say so.
        Form::Change(_) if name == "set:reverse!" => String::new(),
        Form::Change(form) if name.ends_with('!') => call(&change(form)),
        Form::Change(form) => as_value(&change(form)),
    };
    format!("{DECLARATIONS}\n{usage}")
}

#[test]
fn every_name_is_accepted_with_its_own_meaning() {
    for builtin in all() {
        for name in builtin.spellings().map(|(name, _)| name).collect::<HashSet<_>>() {
            let meaning = look_up(&name);
            let rows = [meaning.value, meaning.statement].into_iter().flatten();
            let mut forms = rows.map(|row| row.form).chain(meaning.ty.map(Form::Type));
            assert!(forms.any(|form| form == builtin.form), "another row hides `{name}`");
            let story = story(builtin.form, &name);
            let files = [("story.fate", &*story), ("other.fate", "(fate_version 1)")];
            assert_eq!(crate::check_files(&files, Version::Optional).errors(), [""; 0], "{story}");
        }
    }
}

#[test]
fn an_instruction_needs_no_bang() {
    for builtin in all() {
        if let Form::Instruction(_) | Form::Change(_) = builtin.form {
            let names = builtin.plain_names();
            let names = names.iter().filter(|name| !name.contains(':') && *name != "empty!");
            for (name, bare) in names.filter_map(|name| Some((name, strip_bang(name)?))) {
                let story = story(builtin.form, name);
                crate::accept(&story.replace(&format!("({name} "), &format!("({bare} ")));
            }
        }
    }
}

#[test]
fn reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/builtins.md");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, reference()).unwrap();
    }
    let page = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(page == reference(), "docs/builtins.md is stale: run this test with UPDATE_DOCS=1");
}
