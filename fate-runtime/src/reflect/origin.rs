//! The origin of a text as [`Data`], which is how a save holds it.

use triomphe::Arc;

use super::data::Data;
use crate::value::{Argument, Form, Origin, Step, Text};

/// `None` if the text has no origin.
pub(crate) fn origin_to_data(text: &Text<Data>) -> Option<Data> {
    let (line, picks) = text.line();
    let steps = text.recipe().map_or(&[][..], |origin| &origin.steps).iter().map(|step| {
        let arguments = Data::List(step.arguments.iter().map(argument_to_data).collect());
        let previous = Data::Int(step.previous.map_or(-1, i64::from));
        Data::Tuple(vec![form_to_data(&step.form), previous, arguments])
    });
    let steps: Vec<_> = steps.collect();
    (line.is_some() || !steps.is_empty()).then(|| {
        let line = Data::List(line.iter().map(form_to_data).collect());
        Data::Tuple(vec![line, Data::Int(picks.cast_signed()), Data::List(steps)])
    })
}

pub(crate) fn origin_from_data(data: &Data) -> Option<Origin<Data>> {
    let Data::Tuple(parts) = data else { return None };
    let [Data::List(line), Data::Int(picks), Data::List(steps)] = &parts[..] else { return None };
    let line = if let [line] = &line[..] { Some(form_from_data(line)?) } else { None };
    let mut origin = Origin { picks: picks.cast_unsigned(), ..Origin::of(line) };
    for step in steps {
        let Data::Tuple(parts) = step else { return None };
        let [form, Data::Int(previous), Data::List(arguments)] = &parts[..] else { return None };
        let arguments: Vec<_> = arguments.iter().map(argument_from_data).collect::<Option<_>>()?;
        let size = |it: &Argument<Data>| {
            if let Argument::Text(it) = it { Some(it.recipe()?.size) } else { None }
        };
        origin.size += 1 + arguments.iter().filter_map(size).sum::<usize>();
        let previous = u32::try_from(*previous).ok();
        origin.steps.push(Arc::new(Step { form: form_from_data(form)?, arguments, previous }));
    }
    Some(origin)
}

fn form_to_data(form: &Form) -> Data {
    match form.identity() {
        Some((id, shape)) => Data::Tuple(vec![Data::Str(id.into()), Data::Int(shape.into())]),
        None => Data::Bool(matches!(form, Form::Glue)),
    }
}

fn form_from_data(data: &Data) -> Option<Form> {
    match data {
        Data::Bool(is_glue) => Some(if *is_glue { Form::Glue } else { Form::Join }),
        Data::Tuple(parts) => match &parts[..] {
            [Data::Str(id), Data::Int(shape)] => {
                Some(Form::Saved(id.clone(), (*shape).try_into().ok()?))
            }
            _ => None,
        },
        _ => None,
    }
}

fn argument_to_data(argument: &Argument<Data>) -> Data {
    match argument {
        Argument::Int(number) => Data::Int(*number),
        Argument::Float(number) => Data::Float(*number),
        Argument::Bool(truth) => Data::Bool(*truth),
        Argument::Str(string) => Data::Str(string.clone()),
        Argument::Text(text) => Data::Text(text.clone()),
        Argument::Open(effect) => effect.clone(),
        Argument::Pick(rank) => Data::Tuple(vec![Data::Int((*rank).into())]),
        Argument::Nothing => Data::Tuple(Vec::new()),
    }
}

fn argument_from_data(data: &Data) -> Option<Argument<Data>> {
    Some(match data {
        Data::Int(number) => Argument::Int(*number),
        Data::Float(number) => Argument::Float(*number),
        Data::Bool(truth) => Argument::Bool(*truth),
        Data::Str(string) => Argument::Str(string.clone()),
        Data::Text(text) => Argument::Text(text.clone()),
        Data::Variant(..) => Argument::Open(data.clone()),
        Data::Tuple(parts) => match parts[..] {
            [Data::Int(rank)] => Argument::Pick(rank.try_into().ok()?),
            _ => Argument::Nothing,
        },
        _ => return None,
    })
}
