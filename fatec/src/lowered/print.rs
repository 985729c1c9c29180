//! The lowered story in a short notation, for tests and for those who work on the compiler.

use std::fmt::{self, Display, Formatter};

use super::{
    Access, Block, Body, Callee, Constructor, Expr, Function, Holder, Member, Pattern, Place,
    Shape, Step, Stmt, Story, Ty,
};
use crate::program::{Id, VariableId};

impl Display for Story<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let layouts = self.scenes.values().map(|scene| Some(&scene.layout));
        for (function, layout) in self.functions().zip(layouts.chain(std::iter::repeat(None))) {
            let printer = Printer { story: self, function };
            for body in &function.bodies {
                writeln!(f, "{}", printer.body(body))?;
            }
            if let Some(layout) = layout {
                let points = layout.points.iter().enumerate();
                let points = points.map(|(it, point)| {
                    format!("{it} {:?}{}", point.role, printer.shape(&point.bound))
                });
                writeln!(f, "  points: {}", list(points))?;
                writeln!(f, "  frame:{}", printer.shape(&layout.frame))?;
            }
            for (line, message) in function.page.messages.iter().enumerate() {
                writeln!(f, "  line {line}: {:?} {:?}", message.kind, message.describe())?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

struct Printer<'s> {
    story: &'s Story<'s>,
    function: &'s Function,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn braces(lines: impl IntoIterator<Item = String>) -> String {
    let lines: Vec<_> = lines.into_iter().collect();
    match &lines[..] {
        [] => "{}".to_owned(),
        [only] if !only.contains('\n') => format!("{{ {only} }}"),
        _ => format!("{{\n    {}\n}}", lines.join("\n").replace('\n', "\n    ")),
    }
}

impl Printer<'_> {
    fn shape(&self, shape: &Shape) -> String {
        let slots = shape.slots.iter().map(|slot| {
            let name = &self.story.program.locals[slot.local].name;
            if slot.ty.is_some() { name.clone() } else { format!("cell of {name}") }
        });
        shape.variant.as_ref().map_or(String::new(), |name| format!(" {name}({})", list(slots)))
    }

    fn body(&self, body: &Body) -> String {
        let parameters = list(body.parameters.iter().map(|&parameter| self.binding(parameter)));
        format!("fn {}({parameters}) {}", body.name, self.block(&body.block))
    }

    fn binding(&self, id: VariableId) -> String {
        let variable = &self.function.variables[id];
        let holder = match variable.holder {
            Holder::Owned if variable.is_mutable => "mut ",
            Holder::Owned => "",
            Holder::Shared => "ref ",
            Holder::Unique => "ref mut ",
            Holder::Slot => "slot ",
        };
        format!("{holder}{}", variable.name)
    }

    fn bindings(&self, variables: &[Option<VariableId>]) -> String {
        list(variables.iter().map(|it| it.map_or("_".to_owned(), |it| self.binding(it))))
    }

    fn block(&self, block: &Block) -> String {
        let stmts = block.stmts.iter().filter_map(|stmt| self.stmt(stmt));
        braces(stmts.chain(block.value.iter().map(|value| self.expr(value))))
    }

    fn stmt(&self, stmt: &Stmt) -> Option<String> {
        Some(match stmt {
            Stmt::Let(variable, value) => {
                format!("let {} = {}", self.binding(*variable), self.expr(value))
            }
            Stmt::Unpack(shape, variables, source) => {
                format!("let {shape}({}) = {}", self.bindings(variables), self.expr(source))
            }
            Stmt::Assign(place, value) => format!("{} = {}", self.place(place), self.expr(value)),
            Stmt::Do(value) => self.expr(value),
            Stmt::Loop(None, body) => format!("loop {}", self.block(body)),
            Stmt::Loop(Some(test), body) => {
                format!("while {} {}", self.expr(test), self.block(body))
            }
            Stmt::For(item, items, body) => {
                format!("for {} in {} {}", self.binding(*item), self.expr(items), self.block(body))
            }
            Stmt::Break => "break".to_owned(),
            Stmt::Goto(point) => format!("goto {}", self.expr(point)),
            Stmt::Leave(Step::Jump(to)) => format!("leave Jump({})", self.expr(&Expr::Scene(*to))),
            Stmt::Leave(Step::Visit(to, next)) => {
                format!("leave Visit({}, {next})", self.expr(&Expr::Scene(*to)))
            }
            Stmt::Leave(step) => format!("leave {step:?}"),
            Stmt::Return(None) => "return".to_owned(),
            Stmt::Return(Some(value)) => format!("return {}", self.expr(value)),
            Stmt::Note(_) | Stmt::Mark(_) => return None,
        })
    }

    /// Sites and the world are left out, as they are in nearly every call.
    fn operands(&self, operands: &[Expr]) -> String {
        let shown = operands.iter().filter(|it| !matches!(it, Expr::Site(_) | Expr::World(..)));
        list(shown.map(|operand| self.expr(operand)))
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Int(number) => number.to_string(),
            Expr::Float(number) => format!("{number:?}"),
            Expr::Bool(truth) => truth.to_string(),
            Expr::Str(string) => format!("{string:?}"),
            Expr::Number(number) | Expr::Point(number) => number.to_string(),
            Expr::Site(entry) => format!("site {entry}"),
            Expr::Line(entry) => format!("line {entry}"),
            Expr::Memory(entry) => format!("memory {entry}"),
            Expr::Scene(sequence) => self.story.names.scenes[sequence.index()].clone(),
            Expr::Default(Ty::Story(ty)) => format!("default {}", self.story.program.type_name(ty)),
            Expr::Default(ty) => format!("default {ty:?}"),
            Expr::World(world, _) => format!("{world:?}"),
            Expr::Copy(place) => self.place(place),
            Expr::Clone(place) => format!("clone {}", self.place(place)),
            Expr::Move(place) => format!("move {}", self.place(place)),
            Expr::Take(place) => format!("take {}", self.place(place)),
            Expr::Borrow(place, Access::Read) => format!("&{}", self.place(place)),
            Expr::Borrow(place, Access::Write) => format!("&mut {}", self.place(place)),
            Expr::Construct(constructor, parts) => {
                format!("{}[{}]", self.constructor(constructor), self.operands(parts))
            }
            Expr::Call(callee, operands) => {
                format!("{}({})", self.callee(callee), self.operands(operands))
            }
            Expr::Not(operand) => format!("not({})", self.expr(operand)),
            Expr::All(operands) => format!("all({})", self.operands(operands)),
            Expr::Any(operands) => format!("any({})", self.operands(operands)),
            Expr::ToFloat(operand) => format!("float({})", self.expr(operand)),
            Expr::Compare(it) => {
                format!("({} {} {})", self.place(&it.left), it.operator, self.place(&it.right))
            }
            Expr::Closure(closure) => {
                let parameters = list(closure.parameters.iter().map(|it| self.binding(it.0)));
                format!("|{parameters}| {}", self.block(&closure.body))
            }
            Expr::Block(block) => self.block(block),
            Expr::If(branch) => {
                let arms = branch
                    .arms
                    .iter()
                    .map(|(test, body)| format!("if {} {}", self.expr(test), self.block(body)));
                let otherwise = branch.otherwise.iter().map(|body| self.block(body));
                arms.chain(otherwise).collect::<Vec<_>>().join(" else ")
            }
            Expr::Match(branch) => {
                let arms = branch.arms.iter().map(|arm| {
                    let guard: String =
                        arm.guard.iter().map(|it| format!(" if {}", self.expr(it))).collect();
                    format!("{}{guard} => {}", self.pattern(&arm.pattern), self.block(&arm.body))
                });
                format!("match {} {}", self.expr(&branch.subject), braces(arms))
            }
        }
    }

    fn place(&self, place: &Place) -> String {
        let name = |variable: &VariableId| &self.function.variables[*variable].name;
        match place {
            Place::Variable(variable) => name(variable).clone(),
            Place::Global(global) => format!("g.{}", self.story.names.globals[global.index()]),
            Place::Locals => "locals".to_owned(),
            Place::Random => "random".to_owned(),
            Place::Cells(cells) => format!("heap.{cells}"),
            Place::Cell(cells, variable, _) => format!("heap.{cells}[{}]", name(variable)),
            Place::Field(whole, Member::Field(id, index)) => {
                format!("{}.{}", self.place(whole), self.story.names.fields[id.index()][*index])
            }
            Place::Field(whole, Member::Part(index, _)) => format!("{}.{index}", self.place(whole)),
            Place::Element(whole, index, _) => {
                format!("{}[{}]", self.place(whole), self.expr(index))
            }
            Place::Entry(whole, key, _) => format!("{}[{}]", self.place(whole), self.place(key)),
            Place::Target(pointer, _) => format!("at({})", self.place(pointer)),
            Place::Behind(value) | Place::Temporary(value) => self.expr(value),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Any => "_".to_owned(),
            Pattern::Bind(variable) => self.binding(*variable),
            Pattern::Literal(literal) => self.expr(literal),
            Pattern::Numbers(numbers) => list(numbers.iter().map(u32::to_string)),
            Pattern::Variant(_, index, variables) => {
                format!("variant {index}({})", self.bindings(variables))
            }
            Pattern::Tuple(variables) => {
                format!("({})", list(variables.iter().map(|it| self.binding(*it))))
            }
        }
    }

    fn constructor(&self, constructor: &Constructor) -> String {
        let Story { program, names, derived, .. } = self.story;
        match constructor {
            Constructor::Array => String::new(),
            Constructor::Whole(ty) => program.type_name(ty),
            Constructor::Variant(ty, index) => format!("{}:{index}", program.type_name(ty)),
            Constructor::Effect(effect) => names.effects[effect.index()].clone(),
            Constructor::Command(command) => names.commands[command.index()].clone(),
            Constructor::Tag(tag) => names.tags[tag.index()].clone(),
            Constructor::Input(input) => names.inputs[input.index()].clone(),
            Constructor::Pointer(ty, path) => {
                format!("to {}", derived.pointers[ty].variants[path].description)
            }
            Constructor::Callable(ty, callable) => {
                derived.callables[ty].variants[callable].name.clone()
            }
            Constructor::Locals(variant) => variant.clone().unwrap_or_default(),
            Constructor::Frame(sequence) => names.scenes[sequence.index()].clone(),
            Constructor::Prompt(kind) => format!("{kind:?}"),
            Constructor::Mode(mode) => format!("{mode:?}"),
            Constructor::Part(kind) | Constructor::Argument(kind) => format!("{kind:?}"),
            Constructor::Tuple => "tuple".to_owned(),
        }
    }

    fn callee(&self, callee: &Callee) -> String {
        let names = &self.story.names;
        match callee {
            Callee::Routine(routine) | Callee::Lookup(routine, _) => format!("{routine:?}"),
            Callee::Collect(ty) => format!("collect {}", self.story.program.type_name(ty)),
            Callee::Computation(id) => names.computations[id.index()].clone(),
            Callee::Host(id) => format!("host.{}", names.host_calls[id.index()]),
            Callee::Given(id) => format!("given.{}", names.host_calls[id.index()]),
            Callee::Procedure(id) | Callee::Visited(id, _) => names.sequences[id.index()].clone(),
            Callee::Part(index) => self.function.bodies[*index].name.clone(),
        }
    }
}
