//! Calls of lambdas, and the forms that call one for each element.

use super::collection::{refilled, set_of};
use super::declare::Function;
use super::names::Call;
use super::value::Value;
use super::variables::Words;
use super::{Evaluator, FAULT, Outcome, Stop, unspecified};

/// How deep calls may go depends on the build, but is more than this.
const DEEPEST_CALL: usize = 200;

impl Call<'_> {
    pub fn takes_callback(&self) -> bool {
        matches!(
            self.name,
            "sort" | "filter" | "map" | "partition" | "foldl" | "foldr" | "merge" | "safe_merge"
        )
    }

    /// Where the arguments start that the older spellings pass on to the lambda.
    pub fn first_extra(&self) -> usize {
        match self.name {
            "safe_merge" => 5,
            "foldl" | "foldr" | "merge" => 3,
            "partition" if self.head.has_bang => 3,
            _ => 2,
        }
    }

    /// Of a merge: which arguments are the two sources. Any filler is the other one of its pair.
    fn sources(&self) -> [usize; 2] {
        match self.name {
            "merge" => [1, 2],
            _ if self.head.has_prefix => [1, 3],
            _ => [2, 4],
        }
    }

    fn fillers(&self) -> [usize; 2] {
        if self.head.has_prefix { [2, 4] } else { [1, 3] }
    }
}

impl<'a> Evaluator<'a> {
    pub fn apply(&mut self, lambda: &Value, arguments: Vec<Value>) -> Outcome<Value> {
        let Value::Lambda(Some(offset), bound) = lambda else { return Err(FAULT) };
        let Function { parameters, body, .. } = self.declared.functions[offset].clone();
        if self.call_depth == DEEPEST_CALL {
            return Err(unspecified("the depth of calls"));
        }
        self.call_depth += 1;
        let result = self.apart(|story| {
            story.bind_all(&parameters, [bound.clone(), arguments].concat());
            story.value(body, Words::Locals)
        });
        self.call_depth -= 1;
        result
    }

    pub fn callback_argument(&mut self, call: Call<'a>, index: usize) -> Outcome<Value> {
        let (node, lambda) = (&call.arguments[index], self.operand_type(&call.arguments[0]));
        let parameters = lambda.parts();
        let filler = call.fillers().iter().position(|filler| *filler == index);
        let parameter = match (call.name, filler) {
            _ if index >= call.first_extra() => parameters.len() + index - call.arguments.len(),
            ("foldl" | "foldr", _) if index == 1 => 0,
            ("safe_merge", Some(side)) if call.head.is_indexed => 2 * side + 1,
            ("safe_merge", Some(side)) => side,
            _ => return self.operand(node),
        };
        self.argument(node, &parameters[parameter])
    }

    /// `values` are the arguments as they are written.
    pub fn call_back(&mut self, call: Call<'a>, values: Vec<Value>) -> Outcome<Value> {
        let result = self.operand_type(&call.arguments[0]).inner();
        let sorts_results = self.declared.is_comparable(&result);
        let collection = &values[call.subject().expect("it has a collection")];
        let items = collection.clone().items();
        let apply = |story: &mut Self, arguments: Vec<Value>| {
            let arguments = [&arguments, &values[call.first_extra()..]].concat();
            story.apply(&values[0], arguments).map(|value| story.declared.convert(value, &result))
        };
        let numbered = |index: usize, mut arguments: Vec<Value>| {
            arguments.splice(..0, call.head.is_indexed.then(|| Value::count(index)));
            arguments
        };
        let mut each = |rounds: Vec<Vec<Value>>| -> Outcome<Vec<Value>> {
            rounds.into_iter().map(|arguments| apply(self, arguments)).collect()
        };
        let singly =
            || items.iter().enumerate().map(|(i, it)| numbered(i, vec![it.clone()])).collect();
        match call.name {
            "map" if matches!(collection, Value::Set(_)) && sorts_results => {
                set_of(each(singly())?)
            }
            "map" => each(singly()).map(Value::List),
            "filter" | "partition" => {
                let verdicts = each(singly())?;
                let those = |verdict| {
                    let judged = items.iter().zip(&verdicts);
                    let those = judged.filter(|(_, it)| **it == Value::Bool(verdict));
                    refilled(collection, those.map(|(item, _)| item.clone()).collect())
                };
                let (passed, failed) = (those(true)?, those(false)?);
                Ok(if call.name == "filter" { passed } else { Value::Tuple(vec![passed, failed]) })
            }
            "merge" | "safe_merge" => {
                let sources = call.sources().map(|index| values[index].clone().items());
                let [left, right] = [sources[0].len(), sources[1].len()];
                let side = |round: usize, side: usize| {
                    let item =
                        sources[side].get(round).unwrap_or_else(|| &values[call.fillers()[side]]);
                    numbered(round.min(sources[side].len()), vec![item.clone()])
                };
                let merged = each(if call.name == "merge" {
                    let pair = |round: usize| sources.iter().map(|it| it[round].clone()).collect();
                    (0..left.min(right)).map(|round| numbered(round, pair(round))).collect()
                } else {
                    (0..left.max(right))
                        .map(|round| [side(round, 0), side(round, 1)].concat())
                        .collect()
                })?;
                if call.head.names_set { set_of(merged) } else { Ok(Value::List(merged)) }
            }
            "sort" => self.sort(items, |story, a, b| apply(story, vec![a.clone(), b.clone()])),
            fold => {
                let items = if fold == "foldr" { items.into_iter().rev().collect() } else { items };
                items
                    .into_iter()
                    .try_fold(values[1].clone(), |sum, item| apply(self, vec![sum, item]))
            }
        }
    }

    /// Which pairs a sort compares is unspecified, so this tries them all and gives a result only
    /// if it cannot depend on that.
    fn sort(
        &mut self,
        items: Vec<Value>,
        compare: impl Fn(&mut Self, &Value, &Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let (draws, indices) = (self.draws, 0..items.len());
        let mut signs = Vec::new();
        for (a, b) in indices.clone().flat_map(|a| indices.clone().map(move |b| (a, b))) {
            match (a != b).then(|| compare(self, &items[a], &items[b])) {
                None => {}
                Some(Ok(sign)) => signs.push((a, b, Some(sign.int().cmp(&0)))),
                Some(Err(Stop::Fault(_))) => signs.push((a, b, None)),
                Some(Err(other)) => return Err(other),
            }
        }
        if self.draws != draws {
            return Err(unspecified("the draws of a sort"));
        }
        if !signs.is_empty() && signs.iter().all(|(.., sign)| sign.is_none()) {
            return Err(FAULT);
        }
        let mut ranks = vec![0; items.len()];
        for (_, later, sign) in &signs {
            ranks[*later] += usize::from(sign.is_some_and(|sign| sign.is_lt()));
        }
        if signs.iter().any(|(a, b, sign)| *sign != Some(ranks[*a].cmp(&ranks[*b]))) {
            return Err(unspecified("a sort by no consistent order"));
        }
        let mut ranked: Vec<_> = ranks.into_iter().zip(items).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        Ok(Value::List(ranked.into_iter().map(|(_, item)| item).collect()))
    }
}
