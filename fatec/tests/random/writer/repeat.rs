//! Instructions that name one place more than once, or whose values depend on their own changes.

use super::{Type, Writer};

const OF_LISTS_AND_SETS: &[&str] = &[
    "(K:add_all! $. $~ $.)",
    "(set! $. (K:add_all $. $~ $.))",
    "(set! $. (K:add $x (K:add $x $~)))",
    "(clear! $. $~)",
    "(K:partition! $[b 1] $. (at (if (true) (ptr $~) (ptr $.))))",
];
const OF_LISTS: &[&str] = &[
    "(list:reverse! $. $~)",
    "(list:shuffle! $~ $.)",
    "(list:splice! $d $m $~ $.)",
    "(if (> (size $.) 1) (list:pop_left! $. (list:access $d $~)))",
    "(merge! $[1 11] $~ $.)",
];
const OF_INTS: &[&str] = &[
    "(K:add! $m $m $.)",
    "(K:add! $d $m (+ $m $d) $.)",
    "(K:add! (+ $d 7) $n $m $.)",
    "(K:remove! $m $d $m $.)",
    "(K:remove_each! $d $m $.)",
    "(K:remove_all! (list:of $m $d) $~ $.)",
    "(K:add_all! (list:of $d) (list:of $m) $.)",
    "(set! $. (K:add $m (K:remove $d $~)))",
    "(K:filter! (partial (lambda ((int a) (int b)) (< b (+ a $d))) $d) $.)",
];

impl Writer {
    pub fn repeating_write(&mut self, ty: &Type, place: &str) -> String {
        let mut templates = vec!["(set! $. $~)"];
        match ty {
            Type::Int => templates.extend([
                "(++! $. $~ $.)",
                "(set! $. (+ 1 $~))",
                "(set! $. (- $~ $.))",
                "(set! $. (* $~ $n))",
            ]),
            Type::String => templates
                .extend(["(set! $. (string:concat $~ $s $.))", "(set! $. (string:concat $s $~))"]),
            Type::Text => templates.push("(set! $. (text $~ $P $.))"),
            Type::Struct(index) => {
                let (twin, mut fields) = (self.twin_of(place), self.fields(*index));
                fields.truncate(2);
                fields.extend(self.one_in(3).then(|| fields[0].clone()));
                let change = |(field, ty): &(String, Type)| {
                    format!(
                        "({field} {})",
                        self.changed(ty, &format!("(struct:field {field} {twin})"))
                    )
                };
                let fields: Vec<_> = fields.iter().map(change).collect();
                return format!("(struct:set_fields! {place} {})", fields.join(" "));
            }
            Type::List(_) | Type::Set(_) => templates.extend(OF_LISTS_AND_SETS),
            _ => {}
        }
        if matches!(ty, Type::List(_)) {
            templates.extend(OF_LISTS);
        }
        if ty.element() == Some(Type::Int) {
            templates.extend(OF_INTS);
        }
        self.about(place, &templates, &[ty, &ty.element().unwrap_or(Type::Int)])
    }
}
