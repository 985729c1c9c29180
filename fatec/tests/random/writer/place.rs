//! Variables and their parts.

use super::{Table, Type, Variable, Writer};

#[derive(Clone)]
enum Step {
    Field(String),
    Part(usize),
    Half(&'static str),
    Element,
    Entry,
    Target,
}

impl Step {
    fn fits_in_dotted_path(&self) -> bool {
        !matches!(self, Step::Half(_) | Step::Entry)
    }
}

/// A way from a variable to one of its parts.
#[derive(Clone)]
pub struct Path {
    pub root: String,
    /// Each with the type that it starts from.
    steps: Vec<(Step, Type)>,
    pub ty: Type,
    pub is_writable: bool,
    pub table: Option<Table>,
}

impl Path {
    fn new(Variable { name, ty, is_writable, table, .. }: Variable) -> Self {
        Self { root: name, steps: Vec::new(), ty, is_writable, table }
    }

    /// Whether it ends at one of the parts that a table holds.
    pub fn is_table_entry(&self) -> bool {
        self.table.is_some() && self.steps.len() == self.table_levels()
    }

    /// How many of its first steps cannot fail.
    fn table_levels(&self) -> usize {
        self.table.as_ref().map_or(0, |table| table.levels)
    }
}

/// A path as it is written.
pub struct Place {
    pub text: String,
    /// What must hold for it to exist.
    guards: Vec<String>,
}

impl Place {
    fn guard(&self) -> Option<String> {
        match &self.guards[..] {
            [] => None,
            [only] => Some(only.clone()),
            all => Some(format!("(and {})", all.join(" "))),
        }
    }

    pub fn guarded(&self, instruction: String) -> String {
        self.guard().map_or(instruction.clone(), |guard| format!("(if {guard} {instruction})"))
    }
}

impl Writer {
    pub fn path(&mut self, fits: impl Fn(&Self, &Path) -> bool) -> Option<Path> {
        let mut paths = Vec::new();
        for variable in self.visible() {
            self.extend(Path::new(variable), &mut paths);
        }
        paths.retain(|path| fits(self, path));
        let favourite = match self.below(3) {
            0 => paths.first().map(|innermost| innermost.root.clone()),
            1 => self.focus.clone(),
            _ => None,
        };
        if paths.iter().any(|path| Some(&path.root) == favourite.as_ref()) {
            paths.retain(|path| Some(&path.root) == favourite.as_ref());
        }
        self.pick_any(&paths)
    }

    /// Declares a global if no such place is in sight.
    pub fn writable(&mut self, ty: &Type) -> Path {
        self.path(|_, path| path.is_writable && path.ty == *ty)
            .unwrap_or_else(|| Path::new(Variable::new(self.global(ty), ty)))
    }

    fn extend(&self, path: Path, paths: &mut Vec<Path>) {
        let is_dotted = path.steps.iter().all(|(step, _)| step.fits_in_dotted_path());
        let steps = match path.ty.clone() {
            _ if path.steps.len() > path.table_levels().max(2) => Vec::new(),
            Type::Struct(index) => {
                self.fields(index).into_iter().map(|(name, ty)| (Step::Field(name), ty)).collect()
            }
            Type::Tuple(parts) if is_dotted => {
                parts.into_iter().enumerate().map(|(index, ty)| (Step::Part(index), ty)).collect()
            }
            Type::Pair(car, cdr) => vec![(Step::Half("car"), *car), (Step::Half("cdr"), *cdr)],
            Type::List(element) | Type::Set(element) => vec![(Step::Element, *element)],
            Type::Dict(_, value) => vec![(Step::Entry, *value)],
            Type::Ptr(target) | Type::ConstPtr(target) => vec![(Step::Target, *target)],
            _ => Vec::new(),
        };
        for (step, ty) in steps {
            let mut longer = Path { ty, ..path.clone() };
            longer.is_writable &= !matches!(path.ty, Type::Set(_) | Type::ConstPtr(_));
            longer.steps.push((step, path.ty.clone()));
            self.extend(longer, paths);
        }
        let is_writable = path.is_writable && path.steps.len() >= path.table_levels();
        paths.push(Path { is_writable, ..path });
    }

    pub fn place(&mut self, path: &Path) -> Place {
        // Only a dotted path reaches into a tuple.
        let least = path.steps.iter().rposition(|(step, _)| matches!(step, Step::Part(_)));
        let most = path.steps.iter().take_while(|(step, _)| step.fits_in_dotted_path()).count();
        let most = if path.table.is_some() && !self.one_in(4) { 0 } else { most };
        let dotted_steps = self.below(most + 1).max(least.map_or(0, |last| last + 1));
        let mut dotted = path.root.clone();
        let mut place = Place { text: format!("(var {dotted})"), guards: Vec::new() };
        for (index, (step, from)) in path.steps.iter().enumerate() {
            let whole = self.bare(place.text.clone());
            let table = path.table.as_ref().filter(|table| index < table.levels);
            if table.is_none() {
                place.guards.extend(self.guard(step, from, &whole));
            }
            // A guard repeats the steps before it, and is of little use if they draw.
            let mut later = path.steps.iter().skip(path.table_levels().max(index + 1));
            let may_draw = later.all(|(step, _)| !matches!(step, Step::Element | Step::Entry))
                || self.one_in(3);
            let segment = match step {
                _ if index >= dotted_steps => None,
                Step::Field(name) => Some(name.clone()),
                Step::Part(index) => Some(index.to_string()),
                Step::Element => Some("0".to_owned()),
                _ => None,
            };
            place.text = match segment {
                Some(segment) => {
                    dotted = format!("{dotted}.{segment}");
                    format!("(var {dotted})")
                }
                None => match table {
                    Some(table) => self.table_step((table, index), from, &whole, may_draw),
                    None => self.step(step, from, &whole, may_draw),
                },
            };
        }
        place
    }

    fn guard(&mut self, step: &Step, from: &Type, whole: &str) -> Option<String> {
        match (step, from) {
            (Step::Element, _) => Some(format!("(> (size {whole}) 0)")),
            (Step::Entry, _) => Some(format!("(not (dict:is_empty {whole}))")),
            (_, Type::Ptr(to) | Type::ConstPtr(to)) if self.is_recursive(to) => {
                Some(format!("(not (= {whole} (default {})))", self.spell(from)))
            }
            _ => None,
        }
    }

    fn step(&mut self, step: &Step, from: &Type, whole: &str, may_draw: bool) -> String {
        match step {
            Step::Field(name) => {
                format!("({} {name} {whole})", self.either("struct:field struct:get field"))
            }
            Step::Half(half) => format!("({half} {whole})"),
            Step::Element => {
                let mut templates = vec!["(?:access 0 $.)", "(?:access (- (?:size $.) 1) $.)"];
                templates.extend(["(access $. 0)", "(collection:access 0 $.)"]);
                templates.extend((self.depth > 0).then_some("(?:access (mod $i (?:size $.)) $.)"));
                templates.extend(may_draw.then_some("(?:access (mod $d (?:size $.)) $.)"));
                let depth = self.depth.saturating_sub(1);
                self.at_depth(depth, |writer| writer.about(whole, &templates, &[from]))
            }
            Step::Entry if may_draw && self.one_in(3) => self.about(
                whole,
                &["(dict:access (access (mod $d (size $.)) (dict:keys $.)) $.)"],
                &[],
            ),
            Step::Entry => format!("(dict:access (list:access 0 (dict:keys {whole})) {whole})"),
            Step::Target => format!("(at {whole})"),
            Step::Part(_) => unreachable!("a tuple's part is always in a dotted path"),
        }
    }

    /// A value made from a place by `read`, or a new one of type `ty` if the place is not there.
    pub fn read(&mut self, path: &Path, ty: &Type, read: impl Fn(&str) -> String) -> String {
        let place = self.place(path);
        match place.guard().filter(|_| !self.one_in(25)) {
            None => read(&place.text),
            Some(guard) => {
                let fallback = self.at_depth(0, |writer| writer.plainest(ty));
                format!("(if_else {guard} {} {fallback})", read(&place.text))
            }
        }
    }

    /// A pointer to a place that is always there.
    pub fn anchor(&mut self, ty: &Type) -> String {
        let fits = |it: &Variable| it.is_writable && it.table.is_none() && it.ty == *ty;
        let known = self.visible().into_iter().rfind(fits);
        format!("(ptr {})", known.map_or_else(|| self.global(ty), |variable| variable.name))
    }

    /// Often drops the `var` from a variable, for where a bare word is one.
    pub fn bare(&mut self, value: String) -> String {
        match value.strip_prefix("(var ").and_then(|rest| rest.strip_suffix(')')) {
            Some(path) if !self.one_in(6) => path.to_owned(),
            _ => value,
        }
    }
}
