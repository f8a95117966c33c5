"The number of walks from the start, found without visiting them or moving the enumerator."
function countwalks(walks::Walks)::BigInt
    digits, size = zeros(UInt8, 32), Ref{Csize_t}(0)
    search(walks) do w
        readinto!(digits, size) do text, capacity
            @attempt dsw_enum_count_decimal(w::Opaque, text::Ptr{UInt8}, capacity::Csize_t, size::Ref{Csize_t})
        end
    end
    return parse(BigInt, String(digits[1:size[]-1]))
end

"The edges that lie on any optimal walk of any pair, in rising order."
function edgeset(walks::Walks)::Vector{UInt64}
    set, size = UInt64[], Ref{Csize_t}(0)
    search(walks) do w
        readinto!(set, size) do edges, capacity
            @attempt dsw_enum_edge_set(w::Opaque, edges::Ids, capacity::Csize_t, size::Ref{Csize_t})
        end
    end
    return set
end

"""
The names in the query that the graph lacks and no predicate stands for. Such a name matches nothing,
so look here when an answer is empty.
"""
function unknownlabels(walks::Walks)::Vector{String}
    names, name, size = String[], UInt8[], Ref{Csize_t}(0)
    read(w) = readinto!(name, size) do text, capacity
        @attempt dsw_enum_unknown_label(
            w::Opaque, length(names)::Csize_t, text::Ptr{UInt8}, capacity::Csize_t, size::Ref{Csize_t},
        )
    end
    while check(hold(read, walks))
        push!(names, String(name[1:size[]-1]))
    end
    return names
end

"What an enumerator and its copies have used so far: `(edgesscanned, statesreached, peakbytes)`."
function stats(walks::Walks)::NamedTuple
    function stat(which::Int)::Int
        value = Ref{UInt64}(0)
        @on walks dsw_enum_stat(which::Int32, value::Ids)
        return value[]
    end
    return (edgesscanned = stat(0), statesreached = stat(1), peakbytes = stat(2))
end
