// Errors, array views, and how every call into the library is made. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_CORE_HPP
#define DSW_CORE_HPP

#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../dsw.h"

namespace dsw {

inline const char *version() noexcept { return dsw_version(); }

class Error : public std::runtime_error {
public:
    Error(dsw_status status, const std::string &message, size_t offset = SIZE_MAX)
        : std::runtime_error(message), status_(status), offset_(offset) {}
    /// One of the DSW_ERR_ constants.
    dsw_status status() const noexcept { return status_; }
    /// After DSW_ERR_SYNTAX, the offset in bytes of the fault. Otherwise SIZE_MAX.
    size_t offset() const noexcept { return offset_; }

private:
    dsw_status status_;
    size_t offset_;
};

namespace detail {

template <class Items>
using ItemOf = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Items &>()))>>;

} // namespace detail

/// A view of an array that someone else owns. A braced list or a temporary would not outlast the
/// statement, so the span keeps those itself.
template <class T> class Span {
    template <class Items>
    using IfArray = std::enable_if_t<std::is_same_v<detail::ItemOf<Items>, T> && !std::is_base_of_v<Span, Items>>;

public:
    Span() = default;
    template <class U, class = std::enable_if_t<std::is_same_v<U, T>>>
    Span(const U *data, size_t size) : data_(data), size_(size) {}
    Span(std::initializer_list<T> items) : Span(std::vector<T>(items)) {}
    template <class Items, class = IfArray<Items>>
    Span(const Items &items) : Span(std::data(items), std::size(items)) {}
    template <class Items, class = IfArray<Items>, class = std::enable_if_t<!std::is_reference_v<Items>>>
    Span(Items &&temporary) {
        auto kept = std::make_shared<const Items>(std::move(temporary));
        data_ = std::data(*kept);
        size_ = std::size(*kept);
        kept_ = std::move(kept);
    }
    // There is no move, which would leave the source pointing at what it no longer keeps.
    Span(const Span &) = default;
    Span &operator=(const Span &) = default;

    const T *data() const noexcept { return size_ ? data_ : nullptr; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
    std::shared_ptr<const void> kept_;
};

enum class Direction : dsw_direction { forward = DSW_FORWARD, backward = DSW_BACKWARD };

namespace detail {

template <class T, void (*Free)(T *)> class Owner {
public:
    /// The C handle, which this still owns.
    T *get() const noexcept { return handle_.get(); }

protected:
    explicit Owner(T *handle) : handle_(handle) {
        if (!handle) throw std::bad_alloc();
    }

private:
    struct Deleter {
        void operator()(T *handle) const noexcept { Free(handle); }
    };
    std::unique_ptr<T, Deleter> handle_;
};

/// What a callback threw, and the status by which the library will report it.
struct Thrown {
    std::exception_ptr exception;
    dsw_status status = DSW_OK;
};

/// That of this thread's current call into the library.
inline thread_local Thrown thrown;

template <class Body> int32_t guard(Body body, dsw_status reported_as = DSW_ERR_CALLBACK) noexcept {
    try {
        return body();
    } catch (...) {
        thrown = {std::current_exception(), reported_as};
        return -1;
    }
}

/// Makes calls for one thread at a time, and turns their failures into exceptions.
class Caller : Owner<dsw_error, dsw_error_free> {
public:
    Caller() : Owner(dsw_error_new()) {}

    /// Whether there was anything left to read.
    template <class Function, class... Args> bool operator()(Function function, Args... args) {
        return check(attempt(function, args...));
    }
    template <class Function, class... Args> dsw_status attempt(Function function, Args... args) {
        Thrown outer = std::exchange(thrown, {});
        const dsw_status status = function(args..., get());
        Thrown fresh = std::exchange(thrown, std::move(outer));
        if (fresh.exception) deferred_ = std::move(fresh);
        if (deferred_.exception && status == deferred_.status)
            std::rethrow_exception(std::exchange(deferred_, {}).exception);
        return status;
    }
    bool check(dsw_status status) const {
        if (status < 0) throw Error(status, dsw_error_message(get()), dsw_error_offset(get()));
        return status == DSW_OK;
    }

private:
    // A batch that already holds walks succeeds, and leaves a callback's failure to a later call.
    Thrown deferred_;
};

template <class Function, class... Args> bool call(Function function, Args... args) {
    return Caller()(function, args...);
}

/// Returns what `function` writes to its last argument.
template <class T, class Function, class... Args> T make(Function function, Args... args) {
    T result{};
    call(function, args..., &result);
    return result;
}

/// Calls `read(items, capacity, &size, error)`, with more room if it asks. False if there is nothing to read.
template <class T, class Reader> bool read_all(Caller &call, std::vector<T> &items, Reader read) {
    for (size_t size = items.capacity();;) {
        items.resize(size);
        const dsw_status status = call.attempt(read, items.data(), items.size(), &size);
        if (status == DSW_ERR_BUFFER_TOO_SMALL) continue;
        if (!call.check(status)) return false;
        items.resize(size);
        return true;
    }
}

inline void require(bool condition, const char *message) {
    if (!condition) throw Error(DSW_ERR_INVALID_ARGUMENT, message);
}

inline const char *text(const std::string &value) {
    require(value.find('\0') == std::string::npos, "a string must not contain a NUL");
    return value.c_str();
}

template <class T> void destroy(void *context) noexcept { delete static_cast<T *>(context); }

} // namespace detail

} // namespace dsw

#endif // DSW_CORE_HPP
