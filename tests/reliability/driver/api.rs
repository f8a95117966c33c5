//! The C interface as a host declares it. The misuse suite holds this list to the header.

use std::ffi::{c_char, c_void};

pub type Status = i32;
pub type Handle = *mut c_void;
pub type Callback = *const c_void;

pub const OK: Status = 0;
pub const DONE: Status = 1;
pub const INVALID_ARGUMENT: Status = -1;
pub const BUFFER_TOO_SMALL: Status = -5;
pub const OUT_OF_MEMORY: Status = -7;
pub const CANCELLED: Status = -8;
pub const MEMORY_BUDGET: Status = -10;
pub const CALLBACK: Status = -11;
pub const INTERNAL: Status = -15;

pub const FORWARD: i32 = 0;
pub const BACKWARD: i32 = 1;
pub const CHEAPEST: i32 = 1;
pub const STAT_PEAK_BYTES: i32 = 2;
pub const ALL_VERTICES: usize = usize::MAX;

/// Every argument and result fits a word, so a test can call any function by its name.
pub struct Function {
    pub name: &'static str,
    pub call: unsafe fn(&[usize]) -> Option<isize>,
}

macro_rules! functions {
    ($(fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)?;)*) => {
        unsafe extern "C" {
            $(pub fn $name($($argument: $type),*) $(-> $result)?;)*
        }

        pub const FUNCTIONS: &[Function] = &[$(Function {
            name: stringify!($name),
            call: |words| {
                let &[$($argument),*] = words else { panic!("{} has changed", stringify!($name)) };
                let _result = unsafe { $name($($argument as $type),*) };
                None$(.or(Some(_result as $result as isize)))?
            },
        }),*];
    };
}

functions! {
    fn dsw_version() -> *const c_char;
    fn dsw_error_new() -> Handle;
    fn dsw_error_message(error: Handle) -> *const c_char;
    fn dsw_error_offset(error: Handle) -> usize;
    fn dsw_error_free(error: Handle);
    fn dsw_db_builder_new() -> Handle;
    fn dsw_db_builder_label(builder: Handle, name: *const c_char, label: *mut u32, error: Handle) -> Status;
    fn dsw_db_builder_add_vertex(builder: Handle, vertex: u64, error: Handle) -> Status;
    fn dsw_db_builder_add_edge(
        builder: Handle, edge: u64, source: u64, target: u64, labels: *const u32, label_count: usize,
        error: Handle,
    ) -> Status;
    fn dsw_db_builder_add_edges(
        builder: Handle, count: usize, edges: *const u64, sources: *const u64, targets: *const u64,
        label_offsets: *const usize, labels: *const u32, costs: *const u64, error: Handle,
    ) -> Status;
    fn dsw_db_builder_finish(builder: Handle, db: *mut Handle, error: Handle) -> Status;
    fn dsw_db_builder_free(builder: Handle);
    fn dsw_db_free(db: Handle);
    fn dsw_scale_costs(
        count: usize, edges: *const u64, costs: *const f64, decimals: u32, scaled: *mut u64, error: Handle,
    ) -> Status;
    fn dsw_host_builder_new() -> Handle;
    fn dsw_host_builder_set_find_label(builder: Handle, callback: Callback, error: Handle) -> Status;
    fn dsw_host_builder_set_edges(
        builder: Handle, direction: i32, callback: Callback, error: Handle,
    ) -> Status;
    fn dsw_host_builder_set_has_vertex(builder: Handle, callback: Callback, error: Handle) -> Status;
    fn dsw_host_builder_set_list_vertices(builder: Handle, callback: Callback, error: Handle) -> Status;
    fn dsw_host_builder_set_estimate(builder: Handle, callback: Callback, error: Handle) -> Status;
    fn dsw_host_builder_finish(
        builder: Handle, context: *mut c_void, destroy: Callback, db: *mut Handle, error: Handle,
    ) -> Status;
    fn dsw_host_builder_free(builder: Handle);
    fn dsw_edge_sink_add(
        sink: Handle, count: usize, edges: *const u64, sources: *const u64, targets: *const u64,
        label_offsets: *const usize, labels: *const u32, costs: *const u64, error: Handle,
    ) -> Status;
    fn dsw_vertex_sink_add(sink: Handle, vertices: *const u64, count: usize, error: Handle) -> Status;
    fn dsw_nfa_parse(expression: *const c_char, nfa: *mut Handle, error: Handle) -> Status;
    fn dsw_nfa_builder_new(state_count: u32) -> Handle;
    fn dsw_nfa_builder_add_transition(
        builder: Handle, from: u32, label: *const c_char, to: u32, error: Handle,
    ) -> Status;
    fn dsw_nfa_builder_add_directed_transition(
        builder: Handle, from: u32, label: *const c_char, direction: i32, to: u32, error: Handle,
    ) -> Status;
    fn dsw_nfa_builder_add_any_transition(
        builder: Handle, from: u32, direction: i32, to: u32, error: Handle,
    ) -> Status;
    fn dsw_nfa_builder_add_epsilon(builder: Handle, from: u32, to: u32, error: Handle) -> Status;
    fn dsw_nfa_builder_set_initial(builder: Handle, state: u32, error: Handle) -> Status;
    fn dsw_nfa_builder_set_final(builder: Handle, state: u32, error: Handle) -> Status;
    fn dsw_nfa_builder_finish(builder: Handle, nfa: *mut Handle, error: Handle) -> Status;
    fn dsw_nfa_builder_free(builder: Handle);
    fn dsw_nfa_free(nfa: Handle);
    fn dsw_cancel_token_new() -> Handle;
    fn dsw_cancel_token_fire(token: Handle);
    fn dsw_cancel_token_reset(token: Handle);
    fn dsw_cancel_token_free(token: Handle);
    fn dsw_options_new() -> Handle;
    fn dsw_options_set_mode(options: Handle, mode: i32, error: Handle) -> Status;
    fn dsw_options_set_max_length(options: Handle, limit: u64, error: Handle) -> Status;
    fn dsw_options_set_walks_per_pair(options: Handle, limit: u64, error: Handle) -> Status;
    fn dsw_options_set_predicate(
        options: Handle, name: *const c_char, callback: Callback, context: *mut c_void, destroy: Callback,
        error: Handle,
    ) -> Status;
    fn dsw_options_set_edge_filter(
        options: Handle, callback: Callback, context: *mut c_void, destroy: Callback, error: Handle,
    ) -> Status;
    fn dsw_options_set_vertex_filter(
        options: Handle, callback: Callback, context: *mut c_void, destroy: Callback, error: Handle,
    ) -> Status;
    fn dsw_options_set_edge_cost(
        options: Handle, callback: Callback, context: *mut c_void, destroy: Callback, error: Handle,
    ) -> Status;
    fn dsw_options_set_cancel_token(options: Handle, token: Handle, error: Handle) -> Status;
    fn dsw_options_set_timeout_us(options: Handle, microseconds: u64, error: Handle) -> Status;
    fn dsw_options_set_memory_budget(options: Handle, bytes: u64, error: Handle) -> Status;
    fn dsw_options_free(options: Handle);
    fn dsw_enum_new(
        db: Handle, nfa: Handle, source: u64, target: u64, options: Handle, walks: *mut Handle, error: Handle,
    ) -> Status;
    fn dsw_enum_new_between(
        db: Handle, nfa: Handle, sources: *const u64, source_count: usize, targets: *const u64,
        target_count: usize, options: Handle, walks: *mut Handle, error: Handle,
    ) -> Status;
    fn dsw_enum_clone(walks: Handle, clone: *mut Handle, error: Handle) -> Status;
    fn dsw_enum_pair(
        walks: Handle, source: *mut u64, target: *mut u64, distance: *mut u64, error: Handle,
    ) -> Status;
    fn dsw_enum_edge_capacity(walks: Handle, capacity: *mut usize, error: Handle) -> Status;
    fn dsw_enum_seek(walks: Handle, n: u64, error: Handle) -> Status;
    fn dsw_enum_resume_after(
        walks: Handle, source: u64, target: u64, edges: *const u64, length: usize, error: Handle,
    ) -> Status;
    fn dsw_enum_stat(walks: Handle, stat: i32, value: *mut u64, error: Handle) -> Status;
    fn dsw_enum_free(walks: Handle);
    fn dsw_enum_next(
        walks: Handle, edges: *mut u64, capacity: usize, length: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_next_delta(
        walks: Handle, edges: *mut u64, capacity: usize, length: *mut usize, prefix: *mut usize,
        suffix: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_next_batch(
        walks: Handle, edges: *mut u64, edge_capacity: usize, offsets: *mut usize, walk_capacity: usize,
        vertices: *mut u64, sources: *mut u64, targets: *mut u64, distances: *mut u64,
        multiplicities: *mut u64, count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_next_pair(
        walks: Handle, source: *mut u64, target: *mut u64, distance: *mut u64, error: Handle,
    ) -> Status;
    fn dsw_enum_next_pair_batch(
        walks: Handle, sources: *mut u64, targets: *mut u64, distances: *mut u64, capacity: usize,
        count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_vertices(
        walks: Handle, vertices: *mut u64, capacity: usize, count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_multiplicity(walks: Handle, multiplicity: *mut u64, error: Handle) -> Status;
    fn dsw_enum_count(walks: Handle, count: *mut u64, error: Handle) -> Status;
    fn dsw_enum_count_decimal(
        walks: Handle, text: *mut c_char, capacity: usize, size: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_edge_set(
        walks: Handle, edges: *mut u64, capacity: usize, count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_db_builder_add_vertex_labels(
        builder: Handle, vertex: u64, labels: *const u32, label_count: usize, error: Handle,
    ) -> Status;
    fn dsw_db_builder_add_undirected_edges(
        builder: Handle, count: usize, edges: *const u64, sources: *const u64, targets: *const u64,
        label_offsets: *const usize, labels: *const u32, costs: *const u64, error: Handle,
    ) -> Status;
    fn dsw_db_builder_set_cost_decimals(builder: Handle, decimals: u32, error: Handle) -> Status;
    fn dsw_db_builder_set_names(
        builder: Handle, item: i32, count: usize, ids: *const u64, text: *const c_char, offsets: *const usize,
        error: Handle,
    ) -> Status;
    fn dsw_db_count(db: Handle, item: i32, count: *mut u64, error: Handle) -> Status;
    fn dsw_db_name(
        db: Handle, item: i32, id: u64, name: *mut *const c_char, length: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_db_find(
        db: Handle, item: i32, name: *const c_char, length: usize, id: *mut u64, error: Handle,
    ) -> Status;
    fn dsw_db_edge(
        db: Handle, edge: u64, source: *mut u64, target: *mut u64, undirected: *mut i32, cost: *mut u64,
        labels: *mut u32, capacity: usize, label_count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_db_cost_decimals(db: Handle) -> u32;
    fn dsw_db_save(db: Handle, path: *const c_char, error: Handle) -> Status;
    fn dsw_db_open(path: *const c_char, flags: u32, db: *mut Handle, error: Handle) -> Status;
    fn dsw_view_builder_new(
        vertex_count: u64, flags: u32, context: *mut c_void, release: Callback, builder: *mut Handle,
        error: Handle,
    ) -> Status;
    fn dsw_view_builder_label(builder: Handle, name: *const c_char, label: *mut u32, error: Handle) -> Status;
    fn dsw_view_builder_add_block(builder: Handle, kind: i32, label: *const c_char, error: Handle) -> Status;
    fn dsw_view_builder_set_array(
        builder: Handle, direction: i32, array: i32, values: *const c_void, count: usize, value_type: i32,
        error: Handle,
    ) -> Status;
    fn dsw_view_builder_set_vertex_labels(
        builder: Handle, offsets: *const c_void, labels: *const c_void, label_count: usize, value_type: i32,
        error: Handle,
    ) -> Status;
    fn dsw_view_builder_set_cost_decimals(builder: Handle, decimals: u32, error: Handle) -> Status;
    fn dsw_view_builder_finish(builder: Handle, db: *mut Handle, error: Handle) -> Status;
    fn dsw_view_builder_free(builder: Handle);
    fn dsw_host_builder_set_vertex_labels(builder: Handle, callback: Callback, error: Handle) -> Status;
    fn dsw_nfa_parse_gql(pattern: *const c_char, options: Handle, nfa: *mut Handle, error: Handle) -> Status;
    fn dsw_nfa_builder_add_formula_transition(
        builder: Handle, from: u32, formula: *const c_char, direction: i32, to: u32, error: Handle,
    ) -> Status;
    fn dsw_nfa_builder_add_vertex_test(
        builder: Handle, from: u32, formula: *const c_char, to: u32, error: Handle,
    ) -> Status;
    fn dsw_options_set_path_mode(options: Handle, mode: i32, error: Handle) -> Status;
    fn dsw_options_set_groups(options: Handle, count: u64, error: Handle) -> Status;
    fn dsw_options_set_order(options: Handle, order: i32, error: Handle) -> Status;
    fn dsw_options_set_vertex_predicate(
        options: Handle, name: *const c_char, callback: Callback, context: *mut c_void, destroy: Callback,
        error: Handle,
    ) -> Status;
    fn dsw_options_set_progress(
        options: Handle, callback: Callback, context: *mut c_void, destroy: Callback, error: Handle,
    ) -> Status;
    fn dsw_enum_unknown_label(
        walks: Handle, index: usize, text: *mut c_char, capacity: usize, size: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_new_pairs(
        db: Handle, nfa: Handle, sources: *const u64, targets: *const u64, count: usize, options: Handle,
        walks: *mut Handle, error: Handle,
    ) -> Status;
    fn dsw_enum_places(
        walks: Handle, places: *mut u64, capacity: usize, count: *mut usize, error: Handle,
    ) -> Status;
    fn dsw_enum_next_binding(
        walks: Handle, steps: *mut u32, directions: *mut i32, capacity: usize, length: *mut usize,
        error: Handle,
    ) -> Status;
    fn dsw_db_release_scratch(db: Handle);
}
