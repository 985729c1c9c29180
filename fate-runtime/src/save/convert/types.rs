//! Which of today's types, fields and variants the old ones have become.

use std::collections::HashMap;

use crate::save::align::{Alignment, Effort};
use crate::save::outline::{Member, Outline, Renames, Schema, Sketch, Space, Symbol, TypeKind};
use crate::save::wire::{Name, Parsed};
use crate::save::wording::quoted;

/// Today's rank of a field or variant. `Ok(None)` if it is gone, and an error if its type has changed.
type Match = Result<Option<usize>, String>;

pub struct TypeMap<'a> {
    pub old: Schema<'a>,
    pub new: Schema<'a>,
    pub renames: Renames<'a>,
    types: Vec<Option<usize>>,
    /// For each old type, the primitive that it is a subtype of, or else itself.
    bases: Vec<usize>,
    /// By old type, filled when one is first needed.
    members: Vec<Option<Members<'a>>>,
    lambdas: Alignment<'a>,
    effort: Effort,
}

struct Members<'a> {
    ranks: HashMap<Name<'a>, usize>,
    today: HashMap<Vec<Symbol<'a>>, Vec<usize>>,
    matches: Vec<Option<Match>>,
}

impl<'a> TypeMap<'a> {
    pub fn new(old: Schema<'a>, lambdas: Sketch<'a>, outline: &Outline<'a>) -> Parsed<Self> {
        old.validate()?;
        let (new, renames) = (outline.schema.open()?, Renames::new(outline.renames.open()?));
        let by_shape = new.types.iter().enumerate();
        let by_shape: HashMap<_, _> = by_shape
            .map(|(index, ty)| ((ty.kind, ty.name.clone(), ty.arguments.clone()), index))
            .collect();
        let (mut types, mut bases) = (Vec::<Option<usize>>::new(), Vec::new());
        for (index, ty) in old.types.iter().enumerate() {
            let name = match ty.kind {
                TypeKind::Cell => ty.name.clone(),
                _ => renames.name(Space::Type, &ty.name),
            };
            let arguments: Option<Vec<_>> = ty.arguments.iter().map(|it| types[*it]).collect();
            types.push(arguments.and_then(|it| by_shape.get(&(ty.kind, name, it)).copied()));
            let parent = ty.arguments.first().filter(|_| ty.kind == TypeKind::Subtype);
            bases.push(parent.map_or(index, |parent| bases[*parent]));
        }
        let members = old.types.iter().map(|_| None).collect();
        let lambdas = Alignment::new(lambdas, outline.lambdas.open()?);
        Ok(Self { old, new, renames, types, bases, members, lambdas, effort: Effort::default() })
    }

    pub fn today(&self, old: usize) -> Option<usize> {
        self.types.get(old).copied().flatten()
    }

    pub fn base(&self, old: usize) -> usize {
        self.bases[old]
    }

    /// Whether it is the same type, but that strings may have become texts, as they must to be
    /// translated.
    fn fits(&self, old: usize, new: usize) -> bool {
        use TypeKind::{Dict, List, Maybe, Pair, String, Text, Tuple};
        let (was, is) = (&self.old.types[old], &self.new.types[new]);
        self.today(old) == Some(new)
            || match (was.kind, is.kind) {
                (String, Text) => true,
                (Dict | List | Maybe | Pair | Tuple, kind) if kind == was.kind => {
                    self.all_fit(&was.arguments, &is.arguments)
                }
                _ => false,
            }
    }

    fn all_fit(&self, old: &[usize], new: &[usize]) -> bool {
        old.len() == new.len() && old.iter().zip(new).all(|(old, new)| self.fits(*old, *new))
    }

    /// An error unless the variable or field `subject` has kept its type.
    pub fn kept(&self, subject: impl Fn() -> String, old: usize, new: usize) -> Result<(), String> {
        if self.fits(old, new) {
            return Ok(());
        }
        let (was, is) = (quoted(&self.old.type_name(old)), quoted(&self.new.type_name(new)));
        Err(if was == is {
            format!("{} is of type {is}, which now stands for another kind of value", subject())
        } else {
            format!("{} was of type {was} and is now of type {is}", subject())
        })
    }

    /// The rank of the variant `name` in the old type.
    pub fn rank(&mut self, old: usize, name: &str) -> Option<usize> {
        self.members(old).ranks.get(name).copied()
    }

    /// Today's rank of a field or variant.
    pub fn member(&mut self, old: usize, rank: usize) -> Match {
        if let Some(found) = &self.members(old).matches[rank] {
            return found.clone();
        }
        let found = self.follow(old, rank);
        self.members(old).matches[rank].insert(found).clone()
    }

    fn members(&mut self, old: usize) -> &mut Members<'a> {
        let today = self.today(old);
        self.members[old].get_or_insert_with(|| {
            let was = &self.old.types[old].members;
            let ranks = was.iter().enumerate().map(|(rank, it)| (it.name.clone(), rank)).collect();
            let mut members =
                Members { ranks, today: HashMap::new(), matches: vec![None; was.len()] };
            let is = today.map_or(&[][..], |new| &self.new.types[new].members);
            for (rank, member) in is.iter().enumerate() {
                let key = today.map(|new| key(&self.new, new, member)).unwrap_or_default();
                members.today.entry(key).or_default().push(rank);
            }
            members
        })
    }

    fn follow(&mut self, old: usize, rank: usize) -> Match {
        let was = self.old.types[old].members[rank].clone();
        let mut symbols = key(&self.old, old, &was);
        for symbol in &mut symbols {
            if symbol.space == Space::Lambda {
                let node = symbol.name.parse().ok();
                let node = node.filter(|node| self.lambdas.old_node(*node).is_some());
                let found = node.and_then(|node| self.lambdas.find(node, &self.effort).ok());
                let Some(found) = found else { return Ok(None) };
                *symbol = Symbol {
                    space: Space::Lambda,
                    owner: "".into(),
                    name: found.to_string().into(),
                };
            } else {
                *symbol = self.renames.today(symbol.space, &symbol.owner, &symbol.name);
            }
        }
        let candidates = self.members(old).today.get(&symbols).cloned().unwrap_or_default();
        let (Some(new), Some(&first)) = (self.today(old), candidates.first()) else {
            return Ok(None);
        };
        let is = &self.new.types[new].members;
        let types: Vec<_> = was.types.iter().map(|ty| self.today(*ty)).collect();
        let has_them = |rank: &usize| match was.key.is_empty() {
            true => self.all_fit(&was.types, &is[*rank].types),
            false => is[*rank].types.iter().map(|ty| Some(*ty)).eq(types.clone()),
        };
        if let Some(rank) = candidates.into_iter().find(has_them) {
            return Ok(Some(rank));
        }
        if !was.key.is_empty() {
            return Ok(None);
        }
        let subject = || self.describe(old, rank);
        if let ([was], [is]) = (&was.types[..], &is[first].types[..]) {
            self.kept(subject, *was, *is)?;
        }
        Err(format!("the values of {} have other types now", subject()))
    }

    fn describe(&self, old: usize, rank: usize) -> String {
        let (ty, type_name) = (&self.old.types[old], quoted(&self.old.type_name(old)));
        let member = &ty.members[rank];
        let named = member.key.iter().rev().find(|symbol| symbol.space != Space::Fixed);
        match (ty.kind, named) {
            (TypeKind::Struct, _) => format!("field {} of {type_name}", quoted(&member.name)),
            (TypeKind::Enum, _) => format!("variant {} of {type_name}", quoted(&member.name)),
            (TypeKind::Text, _) => format!("effect {}", quoted(&member.name)),
            (TypeKind::Sequence, Some(it)) => format!("sequence {} as a value", quoted(&it.name)),
            (TypeKind::Lambda, Some(lambda)) if !lambda.owner.is_empty() => {
                format!("the lambda {} of type {type_name}", quoted(&lambda.owner))
            }
            (TypeKind::Lambda, _) => format!("a lambda of type {type_name}"),
            (_, Some(target)) => format!("the pointer to {}", quoted(&target.name)),
            (_, None) => format!("a pointer of type {type_name}"),
        }
    }

    /// Says that a variant has no counterpart.
    pub fn absence(&self, old: usize, rank: usize) -> String {
        let problem = match self.old.types[old].kind {
            TypeKind::Lambda => "is gone or cannot be told from another",
            TypeKind::Enum | TypeKind::Struct | TypeKind::Text => "is gone",
            _ => "is no longer in the story",
        };
        format!("{} {problem}", self.describe(old, rank))
    }
}

/// What identifies a member. The owner of a lambda's symbol is only a hint for messages.
fn key<'a>(schema: &Schema<'a>, ty: usize, member: &Member<'a>) -> Vec<Symbol<'a>> {
    let ty = &schema.types[ty];
    let space = match ty.kind {
        TypeKind::Struct => Space::Field,
        TypeKind::Enum => Space::Variant,
        TypeKind::Text => Space::Effect,
        _ => {
            let mut key = member.key.clone();
            key.iter_mut()
                .filter(|it| it.space == Space::Lambda)
                .for_each(|it| it.owner = "".into());
            return key;
        }
    };
    vec![Symbol { space, owner: ty.name.clone(), name: member.name.clone() }]
}
