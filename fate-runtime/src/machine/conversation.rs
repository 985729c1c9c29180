//! Conversations: stacks that share one world.
//!
//! The current one lies in the machine and its context, so `advance` pays nothing for the others.
//!
//! The top level belongs to the main conversation. If the host starts another before the story has
//! begun, that one borrows the top level's frame to run the set-up, and then gives it back.

use std::mem::{replace, swap};

use super::line::Marks;
use super::menu::Menu;
use super::{Frame, Machine, Rewind, Script, Status};
use crate::prompt::Answer;
use crate::value::{Str, Text};

/// The name of the conversation in which a story begins.
pub const MAIN_CONVERSATION: &str = "main";

/// A conversation that is not the current one.
#[derive(Clone)]
pub(crate) struct Parked<S: Script> {
    pub name: Str,
    pub stack: Vec<Frame<S::Locals>>,
    pub status: Status,
    pub text: Text<S::Effect>,
    pub menu: Menu<S>,
    pub held: Option<Text<S::Effect>>,
    pub passed: S::Locals,
    pub answer: Option<Answer>,
    pub rewind: Option<Rewind>,
    pub setting_up: bool,
}

impl<S: Script> Parked<S> {
    /// One at its end.
    pub fn new(name: Str) -> Self {
        Self {
            name,
            stack: Vec::new(),
            status: Status::Running,
            text: Text::default(),
            menu: Menu::new(),
            held: None,
            passed: S::Locals::default(),
            answer: None,
            rewind: None,
            setting_up: false,
        }
    }
}

/// With no frame at all, the story was recovered or closed before it had begun.
fn is_set_up_ahead<Locals>(stack: &[Frame<Locals>], status: &Status, setting_up: bool) -> bool {
    let set_up = stack.get(usize::from(setting_up)..);
    matches!((status, set_up), (Status::Running, None | Some([Frame { sequence: 0, at: 0, .. }])))
}

impl<S: Script> Machine<S> {
    /// The name of the current conversation.
    pub fn conversation(&self) -> &str {
        &self.name
    }

    /// The names of all conversations, in order.
    pub fn conversations(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.parked.iter().map(|it| it.name.as_str()).collect();
        names.insert(names.partition_point(|name| *name < self.conversation()), &self.name);
        names
    }

    /// The conversations that loading could not resume, each with the reason.
    pub fn lost_conversations(&self) -> &[(String, String)] {
        &self.lost
    }

    /// Makes the conversation of that name the current one. A new one is at its end.
    pub fn switch_to(&mut self, name: &str) {
        if name == self.conversation() {
            return;
        }
        self.return_set_up();
        let next = match self.find(name) {
            Ok(index) => self.parked.remove(index),
            Err(_) => Parked::new(name.into()),
        };
        let left = self.exchange(next);
        self.park(left);
        self.give_first_values();
    }

    /// Ends a conversation and forgets it. False if there is none of that name.
    pub fn close(&mut self, name: &str) -> bool {
        if name != self.conversation() && self.find(name).is_err() {
            return false;
        }
        let current = self.name.clone();
        self.switch_to(name);
        self.return_set_up();
        let is_main = name == MAIN_CONVERSATION;
        let is_set_up_owed = is_main && self.has_set_up_ahead();
        self.exchange(Parked::new(name.into()));
        self.context.setting_up = is_set_up_owed;
        self.context.is_top_level_lent &= !is_main;
        self.end_locals();
        self.switch_to(if current == name { MAIN_CONVERSATION } else { &current });
        if let (Ok(index), false) = (self.find(name), is_main) {
            self.parked.remove(index);
        }
        true
    }

    fn find(&self, name: &str) -> Result<usize, usize> {
        self.parked.binary_search_by(|parked| parked.name.as_str().cmp(name))
    }

    fn park(&mut self, conversation: Parked<S>) {
        let (Ok(index) | Err(index)) = self.find(&conversation.name);
        self.parked.insert(index, conversation);
    }

    /// Makes `other` the current conversation, and gives the one that was.
    pub(crate) fn exchange(&mut self, mut other: Parked<S>) -> Parked<S> {
        let context = &mut self.context;
        swap(&mut self.name, &mut other.name);
        swap(&mut self.stack, &mut other.stack);
        swap(&mut self.status, &mut other.status);
        swap(&mut context.text, &mut other.text);
        swap(&mut context.menu, &mut other.menu);
        swap(&mut context.held, &mut other.held);
        swap(&mut context.passed, &mut other.passed);
        swap(&mut context.answer, &mut other.answer);
        swap(&mut context.rewind, &mut other.rewind);
        swap(&mut context.setting_up, &mut other.setting_up);
        // Only a fault leaves any behind.
        context.marks = Marks::default();
        other
    }

    /// Whether the set-up has yet to begin, and is the current conversation's to run.
    pub(crate) fn has_set_up_ahead(&self) -> bool {
        is_set_up_ahead(&self.stack, &self.status, self.context.setting_up)
            && !self.context.are_globals_set
    }

    /// Takes the set-up from the main conversation, if it has yet to begin.
    pub(crate) fn borrow_set_up(&mut self) -> bool {
        let Ok(index) = self.find(MAIN_CONVERSATION) else { return false };
        let main = &mut self.parked[index];
        let is_ahead = is_set_up_ahead(&main.stack, &main.status, main.setting_up)
            && !self.context.are_globals_set;
        if is_ahead {
            main.stack.pop();
            self.context.is_top_level_lent = !replace(&mut main.setting_up, false);
            self.stack.push(Frame::default());
            self.context.setting_up = true;
        }
        is_ahead
    }

    /// The inverse of [`borrow_set_up`](Self::borrow_set_up), as long as nothing has run.
    fn return_set_up(&mut self) {
        let Ok(index) = self.find(MAIN_CONVERSATION) else { return };
        let is_idle = matches!(self.parked[index].status, Status::Running);
        if is_idle && self.context.setting_up && self.has_set_up_ahead() {
            self.stack.pop();
            self.context.setting_up = false;
            let main = &mut self.parked[index];
            main.setting_up = !replace(&mut self.context.is_top_level_lent, false);
            if !main.setting_up || !main.stack.is_empty() {
                main.stack.push(Frame::default());
            }
        }
    }

    /// The set-up is done, and the main conversation can go on after it.
    #[cold]
    pub(super) fn give_back_top_level(&mut self) {
        let top_level = self.stack.pop();
        (self.context.is_top_level_lent, self.context.are_globals_set) = (false, true);
        if let Ok(index) = self.find(MAIN_CONVERSATION) {
            let stack = top_level.into_iter().collect();
            self.parked[index] = Parked { stack, ..Parked::new(MAIN_CONVERSATION.into()) };
        }
    }
}
