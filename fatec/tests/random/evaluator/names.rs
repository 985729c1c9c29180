//! The spellings of the built-ins.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::Evaluator;
use super::reader::Node;

/// The usual name, then the others. Case and underscores are ignored, so a name of one word with
/// no other spelling needs no entry.
const SPELLINGS: &str = "fate_version; require_extension; ignore_error ignore_warning;
    external extern; declare_alias_type declare_sub_type declare_type typedef;
    declare_structure declare_struct declare_structure_type declare_struct_type declare_dict;
    declare_enum_type declare_enum; declare_sequence declare_seq declare_procedure declare_proc;
    declare_instruction; declare_computation; declare_text_effect; declare_extra_instruction;
    declare_input_event declare_event declare_event_type declare_input_event_type;
    declare_extra_computation; declare_extra_type; declare_rename; const_ptr;
    declare_speaker; declare_tag; declare_options; enabled_if; sequence seq;
    ptr ref reference pointer addr address address_of pointer_to reference_to ptr_to ref_to;
    var variable; set set_value set_value_of set_val set_var set_variable; ++ inc increment;
    -- dec decrement; try_cast; newline n; text_effect; join_text text_join;
    player_choice choice user_choice; option player_option user_option; event player_event user_event;
    prompt_integer prompt_int; prompt_float; prompt_string prompt_str; prompt_command prompt_cmd;
    visit call visit_sequence visit_seq visit_proc call_sequence call_seq call_proc;
    jump_to jump go_to continue_as continue_to continue_with exec; if_else; do_while;
    + plus; - minus; * times; / div divide; % mod modulo; ^ ** pow power; min minimum; max maximum;
    abs absolute; rand rnd random; and /\\; or \\/; not ~ !; implies => ->;
    one_in one exactly_one exactly_one_in; = == eq equals; < lt lower_than;
    =< <= le lower_equal_than; > gt greater_than; >= ge greater_equal_than;
    access at_index; access_ptr access_pointer; size length; is_empty is_empty? empty empty?;
    is_member is_member? member member? contains has; count number_of; index_of;
    add add_element; add_at add_element_at; add_all add_all_of add_elements add_all_elements;
    push_left; push_right; pop_left pop_left_element; pop_right pop_right_element;
    remove remove_one remove_once; remove_each remove_every; remove_all;
    remove_at remove_elem_at remove_element_at; reverse reverse_list; sublist subset;
    foldl fold_left; foldr fold_right; safe_merge; dict:is_member dict:member; dict:is_empty;
    dict:size dict:length; clear dict:clear; maybe:is_some; eval evaluate; partial partial_eval;
    struct:field struct:get struct:get_field field get_field field_access;
    struct:set_fields struct:set set_fields; new reserve create allocate alloc malloc;
    free delete destroy release";

static USUAL_NAMES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let mut names = HashMap::new();
    for entry in SPELLINGS.split(';') {
        let spellings: Vec<_> = entry.split_whitespace().collect();
        names.extend(spellings.iter().map(|spelling| (squeezed(spelling), spellings[0])));
    }
    names
});

fn squeezed(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// The head of a form, taken apart.
pub struct Head {
    /// The usual name, without `list:`, `set:`, `indexed_` or `!`.
    pub name: String,
    pub has_bang: bool,
    pub is_indexed: bool,
    /// Whether it has a prefix such as `list:`, as the older spellings do not.
    pub has_prefix: bool,
    /// Whether it starts with `set:` or ends in `to_set`.
    pub names_set: bool,
}

impl Head {
    pub fn new(word: &str) -> Self {
        let bare = word.strip_suffix('!').filter(|bare| !bare.is_empty());
        let whole = squeezed(bare.unwrap_or(word));
        let strip = |name: &str, prefixes: &[&str]| {
            prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name).to_owned()
        };
        let unprefixed = strip(&whole, &["list:", "set:", "collection:"]);
        let mut name = unprefixed.replace("indexed", "");
        let is_indexed = name != unprefixed;
        name = name.replace("mergetolist", "merge").replace("mergetoset", "merge");
        if name.starts_with("def") && name != "default" {
            name = format!("declare{}", strip(&name, &["define", "def"]));
        }
        let name = match USUAL_NAMES.get(&name) {
            Some(&"is_empty") if bare.is_some() => "clear".to_owned(),
            Some(usual) => (*usual).to_owned(),
            None => name,
        };
        Self {
            name,
            has_bang: bare.is_some(),
            is_indexed,
            has_prefix: whole.contains(':'),
            names_set: whole.starts_with("set:") || whole.ends_with("toset"),
        }
    }
}

/// A form with a head.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub node: &'a Node,
    pub head: &'a Head,
    /// That of the built-in, or one of the four below.
    pub name: &'a str,
    pub written: &'a str,
    pub arguments: &'a [Node],
}

pub const OWN_INSTRUCTION: &str = "own instruction";
pub const OWN_COMPUTATION: &str = "own computation";
pub const VARIANT: &str = "own variant";
pub const SPEAKER: &str = "own speaker";

impl<'a> Evaluator<'a> {
    /// A story's own names win over the built-ins.
    pub fn call(&self, node: &'a Node) -> Option<Call<'a>> {
        let head = node.head.as_ref()?;
        let (written, arguments) = (node.children[0].text(), &node.children[1..]);
        let name = match written {
            _ if self.declared.computation(written).is_some() => OWN_COMPUTATION,
            _ if self.declared.instruction(written).is_some() => OWN_INSTRUCTION,
            _ if self.declared.variant(written).is_some() => VARIANT,
            _ if self.declared.speaker(written).is_some() => SPEAKER,
            _ => &head.name,
        };
        Some(Call { node, head, name, written, arguments })
    }
}
