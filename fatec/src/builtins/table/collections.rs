//! Lists, sets and dictionaries.

use crate::builtins::forms::Form::{Change, Instruction, Value};
use crate::builtins::forms::{Change as C, Instruction as I, Merge, Side, Value as V};
use crate::builtins::row::{Builtin, current, extension, older};
use crate::program::Op;

#[rustfmt::skip]
pub const READING: &[Builtin] = &[
    extension(Value(V::Of), "{list,set}:of")
        .takes("VALUE+").gives("COLLECTION")
        .does("A collection of these elements."),
    older(Value(V::Empty), "{list,set}")
        .takes("TYPE").gives("COLLECTION")
        .does("An empty collection."),
    current(Value(V::Fixed(Op::Range)), "list:range")
        .also("range")
        .takes("FROM TO STEP").gives("(list int)")
        .does("The ints from one bound to the other, both included."),
    current(Value(V::Access), "{list,set}:access {list,set}:at'index collection:access")
        .also("access")
        .takes("INDEX COLLECTION").gives("T")
        .does("The element, as a place. Faults if there is none."),
    older(Value(V::AccessPtr), "access.ptr access.pointer")
        .takes("INDEX LIST").gives("(ptr T)")
        .does("A pointer to the element."),
    extension(Value(V::Get), "list:get")
        .takes("INDEX LIST").gives("(maybe T)")
        .does("The element, or none. A negative index counts from the end."),
    extension(Value(V::Slice), "list:slice")
        .takes("FROM BEFORE LIST").gives("(list T)")
        .does("A run of elements, backwards if the bounds cross. A negative bound counts from \
               the end, and `_` is the start or the end."),
    current(Value(V::Measure(Op::Size)), "{list,set}:size {list,set}:length")
        .also("size")
        .takes("COLLECTION").gives("int")
        .does("The number of elements."),
    current(Value(V::Measure(Op::IsEmpty)),
        "{list,set}:is'empty {list,set}:{is'empty?,empty,empty?}")
        .also("is.empty")
        .takes("COLLECTION").gives("bool")
        .does("Whether it has no element."),
    current(Value(V::Search(Op::IsMember)),
        "{list,set}:is'member {list,set}:{is'member?,member,member?}")
        .also("is.member contains has")
        .takes("VALUE COLLECTION").gives("bool")
        .does("Whether an element equals the value."),
    current(Value(V::Search(Op::Count)), "{list,set}:count {list,set}:number'of")
        .also("count")
        .takes("VALUE COLLECTION").gives("int")
        .does("How many elements equal the value."),
    current(Value(V::Search(Op::IndexOf)), "{list,set}:index'of")
        .also("index.of")
        .takes("VALUE COLLECTION").gives("int")
        .does("The index of the first equal element, or -1."),
];

#[rustfmt::skip]
pub const CHANGING: &[Builtin] = &[
    current(Change(C::Add), "{list,set}:add{,!} {list,set}:add'element{,!}")
        .also("add{,.element}{,!}")
        .takes("VALUE+ COLLECTION").gives("COLLECTION")
        .does("Appends to a list, or inserts into a set."),
    current(Change(C::AddAt), "list:add'at{,!} list:add'element'at{,!}")
        .also("add{,.element}.at{,!}")
        .takes("INDEX VALUE LIST").gives("(list T)")
        .does("Inserts at the index, which is clamped."),
    current(Change(C::AddAll),
        "{list,set}:add'all{,!} \
         {list,set}:add'{all'of,elements,elements'of,all'elements,all'elements'of}{,!}")
        .also("add.all{,.elements}{,!}")
        .takes("SOURCE+ COLLECTION").gives("COLLECTION")
        .does("Adds every element of the sources."),
    current(Change(C::Push(Side::Left)), "list:push'left{,!} set:push'left")
        .also("push.left{,!}")
        .takes("VALUE COLLECTION").gives("(list T)")
        .does("Puts the value before the first element."),
    current(Change(C::Push(Side::Right)), "list:push'right{,!} set:push'right")
        .also("push.right{,!}")
        .takes("VALUE COLLECTION").gives("(list T)")
        .does("Puts the value after the last element."),
    current(Value(V::Pop(Side::Left)), "{list,set}:pop'left {list,set}:pop'left'element")
        .also("pop.left")
        .takes("COLLECTION").gives("(cons T COLLECTION)")
        .does("The first element and the rest. The older name gives only the rest."),
    current(Value(V::Pop(Side::Right)), "{list,set}:pop'right {list,set}:pop'right'element")
        .also("pop.right")
        .takes("COLLECTION").gives("(cons T COLLECTION)")
        .does("The last element and the rest. The older name gives only the rest."),
    current(Instruction(I::Pop(Side::Left)), "{list,set}:pop'left! {list,set}:pop'left'element!")
        .also("pop.left!")
        .takes("COLLECTION TARGET")
        .does("Moves the first element to a place, or to a pointer's target."),
    current(Instruction(I::Pop(Side::Right)), "{list,set}:pop'right! {list,set}:pop'right'element!")
        .also("pop.right!")
        .takes("COLLECTION TARGET")
        .does("Moves the last element to a place, or to a pointer's target."),
    current(Change(C::Remove), "{list,set}:remove{,!} {list,set}:remove'{one,once}{,!}")
        .also("remove.one{,!}")
        .takes("VALUE+ COLLECTION").gives("COLLECTION")
        .does("Drops the first element that equals each value."),
    current(Change(C::RemoveEach), "{list,set}:remove'each{,!} {list,set}:remove'every{,!}")
        .takes("VALUE+ COLLECTION").gives("COLLECTION")
        .does("Drops every element that equals a value."),
    current(Change(C::RemoveAll), "{list,set}:remove'all{,!}")
        .also("remove.all{,!}")
        .takes("SOURCE+ COLLECTION").gives("COLLECTION")
        .does("Drops one equal element for each element of the sources. Given values instead, \
               it is `remove_each`."),
    current(Change(C::RemoveAt), "{list,set}:remove'at{,!}")
        .also("remove{,.elem,.element}.at{,!}")
        .takes("INDEX COLLECTION").gives("COLLECTION")
        .does("Drops the element at the index. Faults if there is none."),
    current(Instruction(I::Clear), "clear! empty! {list,set}:{clear,empty}!")
        .also("dict:{clear,empty}!")
        .takes("PLACE+")
        .does("Empties each list, set or dictionary."),
    current(Change(C::Reverse), "{list,set}:reverse{,!}")
        .also("reverse{,.list}{,!}")
        .takes("COLLECTION").gives("(list T)")
        .does("In the opposite order. With `!` it takes one or more lists, and no set."),
    current(Change(C::Shuffle), "list:shuffle{,!} set:shuffle")
        .also("shuffle{,!}")
        .takes("COLLECTION").gives("(list T)")
        .does("In a random order. With `!` it takes one or more lists."),
    current(Change(C::Sublist),
        "list:sublist{,!} list:sub'list{,!} set:sub.set{,!} set:subList set:{sub'list,subSet}!")
        .also("sub.list{,!} set:sub.list")
        .takes("FROM BEFORE COLLECTION").gives("COLLECTION")
        .does("Keeps the elements from one index to just before another. Both are clamped."),
    extension(Change(C::Splice), "list:splice{,!}")
        .takes("FROM BEFORE SOURCE LIST").gives("(list T)")
        .does("Replaces a slice by the elements of the source."),
];

#[rustfmt::skip]
pub const ITERATING: &[Builtin] = &[
    current(Change(C::Sort), "list:sort{,!}")
        .also("sort{,!}")
        .takes("LAMBDA LIST").gives("(list T)")
        .does("Sorted stably by a `(lambda int (T T))` that is negative when its first \
               argument comes first."),
    current(Change(C::Filter { indexed: false }), "{list,set}:filter{,!}")
        .also("filter{,!}")
        .takes("LAMBDA COLLECTION").gives("COLLECTION")
        .does("Keeps the elements for which a `(lambda bool (T))` is true."),
    current(Change(C::Filter { indexed: true }),
        "{list,set}:indexed'filter{,!} {list,set}:ifilter{,!}")
        .also("indexed.filter{,!}")
        .takes("LAMBDA COLLECTION").gives("COLLECTION")
        .does("As `filter`, with a `(lambda bool (int T))`."),
    current(Value(V::Map { indexed: false }), "{list,set}:map")
        .also("map")
        .takes("LAMBDA COLLECTION").gives("(list U)")
        .does("The results of a `(lambda U (T))`. Those of a set are sorted and distinct, if \
               they are comparable."),
    current(Value(V::Map { indexed: true }), "{list,set}:indexed'map {list,set}:imap")
        .also("indexed.map")
        .takes("LAMBDA COLLECTION").gives("(list U)")
        .does("As `map`, with a `(lambda U (int T))`."),
    older(Instruction(I::Map { indexed: false }), "map!")
        .takes("LAMBDA PLACE")
        .does("Replaces each element by the result of a `(lambda T (T))`."),
    older(Instruction(I::Map { indexed: true }), "indexed.map!")
        .takes("LAMBDA PLACE")
        .does("As `map!`, with a `(lambda T (int T))`."),
    current(Value(V::Fold(Side::Left)), "{list,set}:foldl {list,set}:fold'left")
        .also("foldl")
        .takes("LAMBDA START COLLECTION").gives("A")
        .does("Folds each element into the start with a `(lambda A (A T))`."),
    current(Value(V::Fold(Side::Right)), "{list,set}:foldr {list,set}:fold'right")
        .also("foldr")
        .takes("LAMBDA START COLLECTION").gives("A")
        .does("As `foldl`, from the last element."),
    current(Value(V::Partition { indexed: false }), "{list,set}:partition")
        .also("partition")
        .takes("LAMBDA COLLECTION").gives("(cons COLLECTION COLLECTION)")
        .does("The elements for which a `(lambda bool (T))` is true, and the others."),
    current(Value(V::Partition { indexed: true }),
        "{list,set}:indexed'partition {list,set}:ipartition")
        .also("indexed.partition")
        .takes("LAMBDA COLLECTION").gives("(cons COLLECTION COLLECTION)")
        .does("As `partition`, with a `(lambda bool (int T))`."),
    current(Instruction(I::Partition { indexed: false }), "{list,set}:partition!")
        .also("partition!")
        .takes("LAMBDA PLACE PLACE")
        .does("Moves the elements for which the lambda is false from the first collection to \
               the second."),
    current(Instruction(I::Partition { indexed: true }),
        "{list,set}:indexed'partition! {list,set}:ipartition!")
        .also("indexed.partition!")
        .takes("LAMBDA PLACE PLACE")
        .does("As `partition!`, with a `(lambda bool (int T))`."),
    current(Value(V::Merge(Merge { indexed: false, safe: false })), "{list,set}:merge")
        .also("merge.to.{list,set}")
        .takes("LAMBDA SOURCE SOURCE").gives("COLLECTION")
        .does("The results of a `(lambda U (X Y))`, index by index, to the end of the shorter \
               source."),
    current(Value(V::Merge(Merge { indexed: true, safe: false })),
        "{list,set}:indexed'merge {list,set}:imerge")
        .also("indexed.merge.to.{list,set}")
        .takes("LAMBDA SOURCE SOURCE").gives("COLLECTION")
        .does("As `merge`, with a `(lambda U (int X Y))`."),
    current(Value(V::Merge(Merge { indexed: false, safe: true })), "{list,set}:safe'merge")
        .takes("LAMBDA SOURCE FILLER SOURCE FILLER").gives("COLLECTION")
        .does("As `merge`, to the end of the longer source."),
    current(Value(V::Merge(Merge { indexed: true, safe: true })),
        "{list,set}:indexed'safe'merge \
         {list,set}:{isafemerge,safeimerge,safe_indexed_merge,safeindexedmerge,safeIndexedSafeMerge}")
        .takes("LAMBDA SOURCE FILLER SOURCE FILLER").gives("COLLECTION")
        .does("As `safe_merge`, with a `(lambda U (int X int Y))`. Each index stops at the \
               size of its source."),
    older(Value(V::Merge(Merge { indexed: false, safe: true })), "safe.merge.to.{list,set}")
        .takes("LAMBDA FILLER SOURCE FILLER SOURCE").gives("COLLECTION")
        .does("As `safe_merge`, with each filler before its source."),
    older(Value(V::Merge(Merge { indexed: true, safe: true })),
        "indexed.safe.merge.to.{list,set} safe.indexed.merge.to.{list,set}")
        .takes("LAMBDA FILLER SOURCE FILLER SOURCE").gives("COLLECTION")
        .does("As `indexed_safe_merge`, with each filler before its source."),
    older(Instruction(I::Merge(Merge { indexed: false, safe: false })), "merge!")
        .takes("LAMBDA SOURCE PLACE")
        .does("Stores the merge of the source and the place in the place."),
    older(Instruction(I::Merge(Merge { indexed: true, safe: false })), "indexed.merge!")
        .takes("LAMBDA SOURCE PLACE")
        .does("As `merge!`, with the index first."),
    older(Instruction(I::Merge(Merge { indexed: false, safe: true })), "safe.merge!")
        .takes("LAMBDA FILLER SOURCE FILLER PLACE")
        .does("As `merge!`, to the end of the longer."),
    older(Instruction(I::Merge(Merge { indexed: true, safe: true })),
        "indexed.safe.merge! safe.indexed.merge!")
        .takes("LAMBDA FILLER SOURCE FILLER PLACE")
        .does("As `safe_merge!`, with an index before each element."),
];

#[rustfmt::skip]
pub const DICTIONARIES: &[Builtin] = &[
    extension(Value(V::DictOf), "dict:of")
        .takes("(KEY VALUE)+").gives("(dict K V)")
        .does("A dictionary. A repeated key takes the last value."),
    extension(Value(V::Get), "dict:get")
        .takes("KEY DICTIONARY").gives("(maybe V)")
        .does("The value for the key, or none."),
    extension(Value(V::Access), "dict:access")
        .takes("KEY DICTIONARY").gives("V")
        .does("The value for the key, as a place. Faults if there is none."),
    extension(Change(C::Insert), "dict:set{,!}")
        .takes("KEY VALUE DICTIONARY").gives("(dict K V)")
        .does("Gives the key this value."),
    extension(Change(C::RemoveKey), "dict:remove{,!}")
        .takes("KEY DICTIONARY").gives("(dict K V)")
        .does("Drops the key, if it is there."),
    extension(Value(V::Search(Op::IsMember)), "dict:is'member dict:{is'member?,member,member?}")
        .takes("KEY DICTIONARY").gives("bool")
        .does("Whether it has the key."),
    extension(Value(V::Measure(Op::Size)), "dict:size dict:length")
        .takes("DICTIONARY").gives("int")
        .does("The number of keys."),
    extension(Value(V::Measure(Op::IsEmpty)), "dict:is'empty dict:{is'empty?,empty,empty?}")
        .takes("DICTIONARY").gives("bool")
        .does("Whether it has no key."),
    extension(Value(V::Measure(Op::Keys)), "dict:keys")
        .takes("DICTIONARY").gives("(list K)")
        .does("The keys, in order."),
    extension(Value(V::Measure(Op::Values)), "dict:values")
        .takes("DICTIONARY").gives("(list V)")
        .does("The values, in the order of their keys."),
];
