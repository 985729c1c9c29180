//! Ends the locals in cells when a stack is dropped. The outline says which slots hold cells.

use super::links;
use super::outline::Outline;
use super::wire::{Parsed, sound};
use crate::machine::{Frame, Machine, Script};
use crate::reflect::{Data, Reflect};
use crate::value::Cell;

impl<S: Script> Machine<S> {
    /// Ends every local in a cell that no frame of any conversation holds.
    #[cold]
    pub(crate) fn end_locals(&mut self) {
        let Self { heap, stack, parked, context, .. } = self;
        S::end_locals(heap, &|| {
            let mut frames = Vec::new();
            for stack in (0..=parked.len()).map(|it| parked.get(it).map_or(&*stack, |it| &it.stack))
            {
                for Frame { sequence, at, locals } in stack {
                    frames.push(Frame { sequence: *sequence, at: *at, locals: locals as _ });
                }
            }
            sound(held_cells(&context.tables.open_outline(), &frames))
        });
    }
}

/// Each with the rank of its part of the heap, in order.
fn held_cells(outline: &Outline<'_>, frames: &[Frame<&dyn Reflect>]) -> Parsed<Vec<(usize, Cell)>> {
    let mut frames = frames.iter().filter(|frame| frame.at != 0).peekable();
    if frames.peek().is_none() {
        return Ok(Vec::new());
    }
    let (heaps, mut cells) = (outline.schema.open()?.heaps, Vec::new());
    for frame in frames {
        let scene = outline.scenes.get(frame.sequence as usize)?.open()?;
        let part = |ty| heaps.iter().position(|heap| *heap == ty);
        let parts: Vec<_> = scene.slots(0).iter().map(|slot| part(slot.ty)).collect();
        if parts.iter().any(Option::is_some)
            && let Data::Variant(_, values) = links::collect(|| frame.locals.to_data()).0
        {
            cells.extend(parts.into_iter().zip(values).filter_map(|slot| match slot {
                (Some(part), Data::Cell(cell)) => Some((part, cell)),
                _ => None,
            }));
        }
    }
    cells.sort_unstable();
    Ok(cells)
}
