//! What a name means, and what a call takes.

use lsp_types::{
    ActiveParameter, Contents, Hover, HoverParams, ParameterInformation, ParameterInformationLabel,
    SignatureHelp, SignatureHelpParams, SignatureInformation,
};

use crate::builtins::{self, Builtin, Form};
use crate::lsp::cursor::Cursor;
use crate::lsp::describe::{self, markdown};
use crate::lsp::positions::units;
use crate::lsp::roles::{self, Callee, Context, Role};
use crate::lsp::story::Story;
use crate::lsp::workspace::{Place, Workspace};
use crate::source::Span;

pub fn hover(workspace: &mut Workspace, params: HoverParams) -> Option<Hover> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let (span, code, notes) = match story.index().at(file, offset) {
        Some((span, symbol)) => {
            let notes = [describe::comment(&story, symbol), describe::word_count(&story, symbol)];
            (span, describe::signature(&story, symbol), notes.into_iter().flatten().collect())
        }
        None => {
            let (span, row) = builtin_at(&story, Span { file, start: offset, end: offset })?;
            let usage = format!("{} {}", story.text(span), row.arguments);
            let result = if row.result.is_empty() { "" } else { ": " };
            (
                span,
                format!("({}){result}{}", usage.trim_end(), row.result),
                vec![row.summary.into()],
            )
        }
    };
    let parts: Vec<String> = [format!("```fate\n{code}\n```")].into_iter().chain(notes).collect();
    let contents = Contents::MarkupContent(markdown(parts.join("\n\n")));
    Some(Hover { contents, range: Some(story.positions(file).range(span)) })
}

fn builtin_at(story: &Story, at: Span) -> Option<(Span, &'static Builtin)> {
    let form = story.forms_around(at).pop()?;
    let (name, head) = (form.call()?.0, form.children()?[0].span);
    let text = story.text(story.whole(at.file));
    let cursor = Cursor::at(at.file, text, head.end).filter(|_| at.start <= head.end)?;
    let row = match roles::role_at(story, &cursor).0 {
        Role::Head(context) => roles::builtin(name, context),
        Role::TypeHead => {
            let form = Form::Type(builtins::look_up(name).ty?);
            builtins::all().find(|row| row.form == form)
        }
        _ => None,
    };
    Some((head, row?))
}

pub fn signature_help(
    workspace: &mut Workspace,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let cursor = Cursor::at(file, story.text(story.whole(file)), offset)?;
    let (role, call) = roles::role_at(&story, &cursor);
    if matches!(role, Role::In(context) | Role::Head(context) if context != Context::Value) {
        return None;
    }
    let call = call?;
    let (name, parts, active, about) = match call.callee {
        Callee::Builtin(row) => {
            let parts = builtins::parameters(row.arguments).filter(|part| !part.is_empty());
            let active = roles::parameter(row.arguments, call.argument).map(|(index, _)| index);
            let name = row.plain_names().swap_remove(0);
            (name, parts.map(String::from).collect(), active, Some(row.summary.into()))
        }
        Callee::Own(symbol) => {
            let parts = describe::parameters(&story, symbol);
            let about = describe::comment(&story, symbol);
            (describe::spelling(&story, symbol), parts, Some(call.argument), about)
        }
    };
    let (mut label, mut parameters) = (format!("({name}"), Vec::new());
    for part in &parts {
        let start = units(&label) + 1;
        label.extend([" ", part]);
        let label = ParameterInformationLabel::Tuple((start, start + units(part)));
        parameters.push(ParameterInformation { label, documentation: None });
    }
    let signature = SignatureInformation {
        label: label + ")",
        documentation: about.map(|about| markdown(about).into()),
        parameters: Some(parameters),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(ActiveParameter::Int(active.unwrap_or(parts.len()) as u32)),
    })
}
