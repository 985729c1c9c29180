//! Which computations may draw, going by their source alone.

use super::Evaluator;
use super::names::OWN_COMPUTATION;
use super::reader::Node;

impl<'a> Evaluator<'a> {
    pub fn may_draw(&self, node: &'a Node) -> bool {
        let any = |nodes: &'a [Node]| nodes.iter().any(|node| self.may_draw(node));
        let Some(call) = self.call(node) else { return any(&node.children) };
        // An arm or a binding may start with a word that is also a built-in's name.
        let inside = |forms: &'a [Node]| forms.iter().any(|form| any(&form.children));
        match (call.name, call.arguments) {
            ("rand" | "shuffle" | "vary" | "pick" | "eval", _) => true,
            ("lambda" | "default" | "new", _) => false,
            ("let", [bindings, result]) => inside(&bindings.children) || self.may_draw(result),
            ("match", [subject, arms @ ..]) => {
                self.may_draw(subject) || arms.iter().any(|arm| any(&arm.children[1..]))
            }
            ("struct:set_fields", [original, fields @ ..]) => {
                self.may_draw(original) || inside(fields)
            }
            (OWN_COMPUTATION, arguments) => {
                let function = self.own_computation(call).function;
                let body = function.map(|offset| self.declared.functions[&offset].body);
                body.is_none_or(|body| self.may_draw(body)) || any(arguments)
            }
            (_, [callback, rest @ ..]) if call.takes_callback() => {
                let lambda = self.call(callback).filter(|callback| callback.name == "lambda");
                lambda.is_none_or(|lambda| self.may_draw(&lambda.arguments[1])) || any(rest)
            }
            (_, arguments) => any(arguments),
        }
    }
}
