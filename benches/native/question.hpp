// What dsw is asked about a case, and how its answer is read and checked.
#pragma once

#include "subject.hpp"

struct Question {
    // With 0, only distances are read. With no limit, the paths are read in batches.
    uint64_t walks_per_pair = 0;
    dsw_order order = DSW_SORTED;
    dsw_mode mode = DSW_SHORTEST;
    dsw_path_mode path_mode = DSW_WALK;
    uint64_t groups = 1, max_length = DSW_NO_LIMIT;

    Enumerator start(const Database &db, const dsw_nfa *nfa, const Case &ends) const;
    // Makes the options, searches, reads the whole answer and frees it all. Gives Answer::total.
    uint64_t total(const Database &db, const dsw_nfa *nfa, const Case &ends) const;
    // Asks the built-in store, and digests every row. Under a limit on walks, it fails the row unless each
    // matches, keeps to the path mode, has the distance that dsw gives, and comes once.
    Answer inspect(const Subject &subject, const dsw_nfa *nfa, const Case &ends) const;
};
