//! The functions and methods that generated code calls, but for those of the story itself.

const PLAIN: u8 = 0;
/// It returns a `Trapped`.
const FAULTS: u8 = 1;
/// Its result borrows from its operands.
const BORROWS: u8 = 2;

macro_rules! routines {
    ($($flags:expr => { $($name:ident $path:literal)* })*) => {
        /// A routine is given all that it takes as operands, its site and the context included.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Routine {
            $($($name,)*)*
        }

        impl Routine {
            /// As Rust writes it. One that starts with a dot is a method of its first operand.
            pub fn path(self) -> &'static str {
                match self {
                    $($(Self::$name => $path,)*)*
                }
            }

            fn flags(self) -> u8 {
                match self {
                    $($(Self::$name)|* => $flags,)*
                }
            }
        }
    };
}

routines! {
    // Numbers.
    FAULTS => {
        Add "rt::add"  Subtract "rt::sub"  Multiply "rt::mul"  Divide "rt::div"
        Modulo "rt::modulo"  Power "rt::pow"  Abs "rt::abs"  Sum "rt::sum"  Product "rt::product"
        Increase "rt::increase"  Decrease "rt::decrease"  Random "rt::random"
        FloatAdd "rt::fadd"  FloatSubtract "rt::fsub"  FloatMultiply "rt::fmul"
        FloatDivide "rt::fdiv"  FloatPower "rt::fpow"  FloatSum "rt::fsum"
        FloatProduct "rt::fproduct"  Round "rt::round"  Floor "rt::floor"  Ceil "rt::ceil"
    }
    PLAIN => {
        Min "i64::min"  Max "i64::max"  Clamp "rt::clamp"  FloatMin "rt::fmin"  FloatMax "rt::fmax"
        FloatClamp "rt::fclamp"  FloatAbs "f64::abs"  OneIn "rt::one_in"  AllEqual "rt::all_equal"
    }

    // Casts.
    FAULTS => { ParseInt "rt::parse_int"  ParseFloat "rt::parse_float"  ParseBool "rt::parse_bool" }
    PLAIN => {
        TryParseInt "rt::try_parse_int"  TryParseFloat "rt::try_parse_float"
        TryParseBool "rt::try_parse_bool"  TryFloor "rt::try_floor"  IntToString "rt::int_to_string"
        FloatToString "rt::float_to_string"  BoolToString "rt::bool_to_string"
    }

    // Strings and texts.
    FAULTS => {
        Concat "rt::concat"  Join "rt::join"  Split "rt::split"  AppendString ".append"
        Text "rt::text"  AppendText "rt::append"  JoinText "rt::join_text"  Decimals "rt::fixed"
        JoinLines "rt::join_lines"  PrependText "rt::prepend"  RewriteText "rt::rewrite"
    }
    PLAIN => {
        StaticString "Str::from_static"  Upper "rt::upper"  Lower "rt::lower"
        StringSize "rt::string_size"  StringSlice "rt::string_slice"  Contains ".contains"
        Prose ".prose"  StringToText "Text::from"  PlainText ".plain"  VariantName ".name"
        NewArguments "rt::Arguments::new"  SetArgument ".set"
    }
    BORROWS => { AsStr ".as_str"  Parts ".parts" }

    // Reading a collection, a range or a maybe.
    FAULTS => {
        NewRange "rt::Range::new"  RangeToList ".to_list"  RangeSize ".size"  RangeAt ".at"
        RangeSlice ".slice"  PopLeft ".pop_left"  PopRight ".pop_right"  Mapped ".mapped"
        Filtered ".filtered"  Sorted ".sorted"  Partitioned ".partitioned"  FoldLeft ".fold_left"
        FoldRight ".fold_right"  Merge "rt::merge"  SafeMerge "rt::safe_merge"
    }
    FAULTS | BORROWS => { Left ".left"  Right ".right" }
    PLAIN => {
        Size ".size"  IsEmpty ".is_empty"  Has ".has"  Count ".count_of"  IndexOf ".index_of"
        Slice ".slice"  KeyList ".key_list"  ValueList ".value_list"  ToList ".to_list"
        ToSet ".to_set"  IsSome ".is_some"  OrDefault ".unwrap_or_default"  Rounds ".rounds"
        NextRound "rt::next_round"  RangeItem "rt::range_item"
    }
    BORROWS => {
        Iter ".iter"  Entries ".entries"  Keys ".keys"  Nth ".nth"  Get ".get"  GetSigned ".get_signed"
        AsRef ".as_ref"  Cloned ".cloned"  Map ".map"  Take ".take"  Elements ".elements"
    }

    // Changing a collection.
    FAULTS => {
        AddOne ".add"  AddAt ".add_at"  AddAll ".add_all"  PushLeft ".push_left"  Put ".put"
        RemoveAt ".remove_at"  DropLeft ".drop_left"  DropRight ".drop_right"  Splice ".splice"
        PlanSort ".plan_sort"  PlanFilter ".plan_filter"  Rearrange ".rearrange"  TakeLeft ".take_left"
        TakeRight ".take_right"
    }
    PLAIN => {
        RemoveOne ".remove_one"  RemoveEach ".remove_each"  RemoveAll ".remove_all"  Clear ".clear"
        KeepBetween ".keep_between"  Reverse ".reverse"  Shuffle ".shuffle"
    }

    // Pointers, lambdas and sequences as values.
    FAULTS => { Allocate ".allocate"  Free ".free"  CallLambda ".call"  Descend ".descend"  Frame ".frame" }
    PLAIN => { Release ".release"  NewLoan ".loan"  Lend ".lend"  Bound "rt::Bound::new"  Inline "rt::Inline" }

    // Pauses, which return a step.
    FAULTS => {
        Show "rt::show"  Complain "rt::complain"  Ask "rt::ask"  Command "rt::command"
        Choose "rt::choose"  Visit "rt::visit"  Jump "rt::jump"  ShowAny "rt::show_any"
        ReleaseHeld "rt::release"  JumpTo ".jump_to"  VisitAt ".visit_at"
    }

    // Choices, answers, and what the context remembers.
    FAULTS => {
        Offer "rt::offer"  GatherRound ".gather_round"  IntAnswer ".int_answer"
        FloatAnswer ".float_answer"  StringAnswer ".string_answer"  CommandAnswer ".command_answer"
        FinishDeclarations "rt::finish_declarations"
    }
    PLAIN => {
        OpenChoice ".open_choice"  OfferProse ".offer_prose"  OfferInput "rt::offer_input"
        BindOption ".bind_option"  ChosenLocals ".bound"  MarkChance ".mark"  HasAnswer ".has_answer"
        IsFresh ".is_fresh"  UseUp ".use_up"  Vary ".vary"  CountVisit ".count_visit"
        Visits ".visits"  IsSpent ".is_spent"  EndsSetUp ".ends_set_up"
        CountDeclarations ".count_declarations"  NoHeap "rt::no_heap"
        IsDeclaring ".is_declaring"  IsTopLevelLent ".is_top_level_lent"
        IsDisabling ".is_disabling"  Disable ".disable"  Enable ".enable"  FallsBack ".falls_back"
        LastLabel ".last_label"  CountChoice ".count_choice"  Chosen ".chosen"  Turns ".turns"
        Pick "rt::pick"  Tag "rt::tag"  Name "rt::name"  Glue "rt::glue"  IsHolding ".is_holding"
        ReadSelectors ".read_selectors"  BindElement ".bind_element"  SceneAt ".scene"  NewFrame "rt::Frame::new"
    }

    // The explorer's probes.
    FAULTS => { ProbeTick "::fate_explorer::probe::tick" }
    PLAIN => {
        ProbePass "::fate_explorer::probe::pass"  ProbeInts "::fate_explorer::probe::ints"
        ProbeFloats "::fate_explorer::probe::floats"  ProbeStrings "::fate_explorer::probe::strings"
        ProbeValues "::fate_explorer::probe::values"  ProbeSearch "::fate_explorer::probe::search"
    }
}

impl Routine {
    pub fn can_fault(self) -> bool {
        self.flags() & FAULTS != 0
    }

    pub fn borrows(self) -> bool {
        self.flags() & BORROWS != 0
    }
}
