// dsw for C++17: move-only owners over dsw.h, which states each call's errors and cost.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Owners may be destroyed in any order. A failed call throws dsw::Error, or what a callback threw,
// and loses nothing. `const` methods may run on several threads at once; others may not.

#ifndef DSW_HPP
#define DSW_HPP

#include "dsw/graph.hpp"
#include "dsw/query.hpp"
#include "dsw/view.hpp"
#include "dsw/walks.hpp"

#endif // DSW_HPP
