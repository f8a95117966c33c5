//! The constants that describe a view, and their checked conversions.

use libc::c_void;

use crate::error::{Error, Result};
use crate::graph::{Array, BlockKind, Values, View};
use crate::limits;

/// Vertices, offsets, positions, labels and default edge ids all count from 1, as in Julia.
pub const DSW_VIEW_ONE_BASED: u32 = 1;
/// Go without the backward rows that a directed block lacks, which dsw otherwise builds. Searches
/// then run from one end, and a query that needs them is DSW_ERR_UNSUPPORTED.
pub const DSW_VIEW_FORWARD_ONLY: u32 = 2;
/// Skip the checks that read whole arrays, except where dsw builds something from them.
/// Inconsistent arrays then give errors or wrong answers, but never a bad read.
pub const DSW_VIEW_UNCHECKED: u32 = 4;

/// How the rows of a view's block list its edges.
pub type dsw_block_kind = i32;

/// The edges are directed.
pub const DSW_DIRECTED: dsw_block_kind = 0;
/// The edges are undirected, and each is listed once, at either end.
pub const DSW_UNDIRECTED: dsw_block_kind = 1;
/// The edges are undirected, and each is listed at both ends, as in a symmetric matrix. A loop is
/// listed once. An edge's default id is the position of its first entry.
pub const DSW_SYMMETRIC: dsw_block_kind = 2;

/// One of the arrays of a block. All but the two kinds of offsets have a value for each position.
pub type dsw_array = i32;

/// Where each vertex's row starts, and where the last ends. Required, with 32 or 64 bits. There may
/// be fewer rows than vertices.
pub const DSW_OFFSETS: dsw_array = 0;
/// The vertex at the other end of each edge. Required, with 32 or 64 bits.
pub const DSW_NEIGHBOURS: dsw_array = 1;
/// Each edge's id. By default it is its position, counted on through the blocks.
pub const DSW_EDGE_IDS: dsw_array = 2;
/// Each edge's label, or the labels that DSW_LABEL_OFFSETS divides among the edges.
pub const DSW_LABELS: dsw_array = 3;
/// Where each edge's labels start, and where the last edge's end.
pub const DSW_LABEL_OFFSETS: dsw_array = 4;
/// Each edge's cost. By default it is 1.
pub const DSW_COSTS: dsw_array = 5;
/// Not zero for each edge that is to be left out.
pub const DSW_DELETED: dsw_array = 6;
/// For backward rows: each edge's position in the forward arrays, whose columns they then share.
pub const DSW_POSITIONS: dsw_array = 7;

/// The type of an array's values. That of an unsigned integer is its `sizeof`. A negative value in
/// a signed array is an error.
pub type dsw_type = i32;

pub const DSW_UINT8: dsw_type = 1;
pub const DSW_UINT16: dsw_type = 2;
pub const DSW_UINT32: dsw_type = 4;
pub const DSW_UINT64: dsw_type = 8;
pub const DSW_INT32: dsw_type = -4;
pub const DSW_INT64: dsw_type = -8;
/// A mask of bits, the lowest of each byte first. Its count is of bits.
pub const DSW_BITS: dsw_type = 0;

pub(super) fn view_with(vertex_count: u64, flags: u32) -> Result<View<'static>> {
    limits::VERTICES.check_wide(vertex_count.into())?;
    if flags & !(DSW_VIEW_ONE_BASED | DSW_VIEW_FORWARD_ONLY | DSW_VIEW_UNCHECKED) != 0 {
        return Err(Error::invalid("`flags` is {}, which is no sum of DSW_VIEW_ flags", [flags.into()]));
    }
    let view = View::new(vertex_count);
    let view = if flags & DSW_VIEW_ONE_BASED != 0 { view.one_based() } else { view };
    let view = if flags & DSW_VIEW_FORWARD_ONLY != 0 { view.forward_only() } else { view };
    Ok(if flags & DSW_VIEW_UNCHECKED != 0 { view.unchecked() } else { view })
}

pub(super) fn block_kind_of(kind: dsw_block_kind) -> Result<BlockKind> {
    match kind {
        DSW_DIRECTED => Ok(BlockKind::Directed),
        DSW_UNDIRECTED => Ok(BlockKind::Undirected),
        DSW_SYMMETRIC => Ok(BlockKind::Symmetric),
        _ => Err(Error::invalid("`kind` is none of DSW_DIRECTED, DSW_UNDIRECTED and DSW_SYMMETRIC", [])),
    }
}

pub(super) fn array_of(array: dsw_array) -> Result<Array> {
    match array {
        DSW_OFFSETS => Ok(Array::Offsets),
        DSW_NEIGHBOURS => Ok(Array::Neighbours),
        DSW_EDGE_IDS => Ok(Array::EdgeIds),
        DSW_LABELS => Ok(Array::Labels),
        DSW_LABEL_OFFSETS => Ok(Array::LabelOffsets),
        DSW_COSTS => Ok(Array::Costs),
        DSW_DELETED => Ok(Array::Deleted),
        DSW_POSITIONS => Ok(Array::Positions),
        _ => Err(Error::invalid("`array` is not a dsw_array", [])),
    }
}

/// # Safety
/// `values` is NULL, or points at `count` values of `value_type` that stay unchanged for `'a`.
pub(super) unsafe fn values_of<'a>(
    values: *const c_void,
    count: usize,
    value_type: dsw_type,
) -> Result<Values<'a>> {
    macro_rules! slice {
        ($item:ty, $count:expr) => {{
            let values = values.cast::<$item>();
            if $count == 0 {
                &[][..]
            } else if values.is_aligned() {
                array!(values, $count)
            } else {
                return Err(Error::invalid(
                    "the array is not aligned to {} bytes",
                    [align_of::<$item>() as u64],
                ));
            }
        }};
    }
    Ok(match value_type {
        DSW_UINT8 => <&[u8]>::into(slice!(u8, count)),
        DSW_UINT16 => <&[u16]>::into(slice!(u16, count)),
        DSW_UINT32 => <&[u32]>::into(slice!(u32, count)),
        DSW_UINT64 => <&[u64]>::into(slice!(u64, count)),
        DSW_INT32 => <&[i32]>::into(slice!(i32, count)),
        DSW_INT64 => <&[i64]>::into(slice!(i64, count)),
        DSW_BITS => Values::bits(slice!(u8, count.div_ceil(8)), count),
        _ => return Err(Error::invalid("`value_type` is not a dsw_type", [])),
    })
}
