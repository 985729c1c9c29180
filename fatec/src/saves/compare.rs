//! What saves of one version of a story would lose in another, worked out from their outlines.

use std::collections::{HashMap, HashSet};

use fate_runtime::LoadError;
use fate_runtime::support::outline::{
    Kind, Outline, Point, Role, Scene, SiteTable, Space, Type, TypeKind,
};
use fate_runtime::support::saves::{
    Directory, Effort, Parsed, ScenePair, TypeMap, follow_sites, global_named, quoted,
};

/// What a loss is about: a part of the old story, by the compiler's numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Sequence(usize),
    Point {
        sequence: usize,
        point: usize,
    },
    Global(usize),
    /// A global of the new story.
    NewGlobal(usize),
    /// A type, effect, lambda, global or sequence of this name, if there is one.
    Declared(String),
    Vary(usize),
    Once(usize),
}

/// Something that saves of the old version hold and the new one cannot take.
#[derive(Clone, Debug)]
pub struct Loss {
    pub subject: Subject,
    /// Whether such a save is refused. If not, it loads without that part.
    pub refuses: bool,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub losses: Vec<Loss>,
    /// How many places the old story can be saved at.
    pub places: usize,
    /// Those that are found again: the sequence and point in the old story, and in the new.
    pub kept: Vec<[(usize, usize); 2]>,
}

/// Compares the outlines of two versions.
pub fn compare(old: &[u8], new: &[u8]) -> Result<Report, LoadError> {
    let (old, new) = (Outline::open(old)?, Outline::open(new)?);
    let mut types = TypeMap::new(old.schema.open()?, old.lambdas.open()?, &new)?;
    let mut report = Report::default();
    report.globals(&types, &new)?;
    report.members(&mut types);
    let today = Directory::new(&new)?;
    for (sequence, scene) in old.scenes.all()?.iter().enumerate() {
        report.scene(sequence, &scene.open()?, &today, &types)?;
    }
    // A site that the checker found to be never evaluated is in no group.
    let lost = |old: &SiteTable<'_>, numbers: HashMap<_, _>| -> Parsed<Vec<usize>> {
        let groups = old.groups.all()?.iter().map(|it| it.open()).collect::<Parsed<Vec<_>>>()?;
        let members = groups.into_iter().flat_map(|group| group.members).map(|member| member.0);
        Ok(members.filter(|number| !numbers.contains_key(number)).collect())
    };
    let onces = follow_sites(&old.onces.groups.all()?, &new.onces, &types.renames)?;
    for once in lost(&old.onces, onces)? {
        report.note(Subject::Once(once), "saves forget whether this `once` was chosen".into());
    }
    let varies = follow_sites(&old.varies.groups.all()?, &new.varies, &types.renames)?;
    for vary in lost(&old.varies, varies)? {
        report.note(Subject::Vary(vary), "saves forget how far this `vary` had got".into());
    }
    Ok(report)
}

impl Report {
    fn refuse(&mut self, subject: Subject, message: String) {
        self.losses.push(Loss { subject, refuses: true, message });
    }

    fn note(&mut self, subject: Subject, message: String) {
        self.losses.push(Loss { subject, refuses: false, message });
    }

    fn globals(&mut self, types: &TypeMap<'_>, new: &Outline<'_>) -> Parsed<()> {
        let today: HashMap<_, _> = types.new.globals.iter().cloned().collect();
        let mut saved = HashSet::new();
        for (rank, (name, old)) in types.old.globals.iter().enumerate() {
            let (subject, renamed) =
                (Subject::Global(rank), types.renames.name(Space::Global, name));
            match today.get(&renamed).map(|new| types.kept(|| global_named(name), *old, *new)) {
                None => self
                    .note(subject, format!("{} is gone: saves drop its value", global_named(name))),
                Some(Err(change)) => self.refuse(subject, format!("no save loads: {change}")),
                Some(Ok(())) => {}
            }
            saved.insert(renamed);
        }
        for (rank, ((name, _), start)) in
            types.new.globals.iter().zip(new.starts.open()?).enumerate()
        {
            if start.constant.is_none() && !saved.contains(name) {
                let loss =
                    "its first value is not a constant: saves give it the default of its type";
                self.note(
                    Subject::NewGlobal(rank),
                    format!("{} is new, and {loss}", global_named(name)),
                );
            }
        }
        Ok(())
    }

    fn members(&mut self, types: &mut TypeMap<'_>) {
        for old in
            (0..types.old.types.len()).filter(|old| types.today(*old).is_some()).collect::<Vec<_>>()
        {
            let (kind, count) = (types.old.types[old].kind, types.old.types[old].members.len());
            for rank in 0..count {
                let subject =
                    Subject::Declared(declaration(&types.old.types[old], rank).to_owned());
                let (change, is_dropped) = match types.member(old, rank) {
                    Ok(Some(_)) => continue,
                    Ok(None) => (
                        types.absence(old, rank),
                        matches!(kind, TypeKind::Struct | TypeKind::Text),
                    ),
                    Err(change) => (change, false),
                };
                if is_dropped {
                    self.note(subject, format!("{change}: saves drop it"));
                } else {
                    self.refuse(subject, format!("{change}: a save that holds it does not load"));
                }
            }
        }
    }

    fn scene<'a>(
        &mut self,
        sequence: usize,
        old: &Scene<'a>,
        today: &Directory<'a>,
        types: &TypeMap<'a>,
    ) -> Result<(), LoadError> {
        // A prompt counts as one place, whether or not it has been answered.
        let is_place = |point: &&Point| !matches!(point.role, Role::Answered | Role::Passing);
        let count = old.points.iter().filter(is_place).count();
        self.places += count;
        let Some(mut pair) = ScenePair::new(old, today, types)? else {
            if count > 1 {
                self.refuse(Subject::Sequence(sequence), today.absence(old));
            } else {
                self.places -= count;
            }
            return Ok(());
        };
        let (sketch, effort) = (old.sketch.open()?, Effort::default());
        for (point, at) in old.points.iter().enumerate().filter(|it| is_place(&it.1)) {
            let subject = Subject::Point { sequence, point };
            match pair.plan(point as u32, types, &effort) {
                Ok(plan) => {
                    self.kept.push([(sequence, point), (pair.number as usize, plan.point as usize)])
                }
                Err(LoadError::PlaceLost(change) | LoadError::ValueLost(change)) => {
                    let node = &sketch.0[at.node];
                    let when = match (at.role, node.kind) {
                        (_, Kind::Visit) if node.name.is_empty() => "during this visit".into(),
                        (_, Kind::Visit) => format!("during this visit to {}", quoted(&node.name)),
                        (Role::Chosen, _) => "as this option is chosen".into(),
                        _ => "here".into(),
                    };
                    self.refuse(subject, format!("a save made {when} does not resume: {change}"));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

/// The name under which the story declares what a field or variant stands for.
fn declaration<'t>(ty: &'t Type<'_>, rank: usize) -> &'t str {
    let member = &ty.members[rank];
    match member.key.first() {
        Some(symbol) if matches!(symbol.space, Space::Lambda | Space::Field) => &symbol.owner,
        Some(symbol) => &symbol.name,
        None if ty.kind == TypeKind::Text => &member.name,
        None => &ty.name,
    }
}
