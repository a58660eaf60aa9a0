// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace gr::coop::dsp {

/// A fault in a user's plug-in. Unlike a bad message from a peer, it ends the run.
class PluginError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// Entries by name, which trials, blocks and the conference link share. Any thread may use it.
template <class Entry>
class Registry
{
public:
    /// `what` names an entry in messages.
    explicit Registry(std::string what) : what_(std::move(what)) {}

    /// Replaces an entry of the same name. It returns true, so that a source file can register what
    /// it defines while it initialises a constant.
    bool add(const std::string& name, Entry entry)
    {
        const std::scoped_lock lock(mutex_);
        std::erase_if(entries_, [&name](const auto& each) { return each.first == name; });
        entries_.emplace_back(name, std::move(entry));
        return true;
    }

    /// In alphabetical order.
    std::vector<std::string> names() const
    {
        const std::scoped_lock lock(mutex_);
        std::vector<std::string> all;
        all.reserve(entries_.size());
        for (const auto& each : entries_) {
            all.push_back(each.first);
        }
        std::ranges::sort(all);
        return all;
    }

    bool has(std::string_view name) const { return std::ranges::count(names(), name) > 0; }

    /// The name of an entry for which wanted(entry) holds.
    template <class Wanted>
    std::optional<std::string> find(Wanted wanted) const
    {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find_if(entries_, wanted, &Item::second);
        return found == entries_.end() ? std::nullopt : std::optional(found->first);
    }

    /// Throws, with the choices, if there is none.
    Entry at(std::string_view name) const
    {
        std::string choices;
        const std::scoped_lock lock(mutex_);
        for (const auto& [known, entry] : entries_) {
            if (known == name) {
                return entry;
            }
            choices.append(choices.empty() ? "" : ", ").append(known);
        }
        throw std::invalid_argument(what_ + " must be one of " + choices + ", not '" +
                                    std::string(name) + "'");
    }

private:
    using Item = std::pair<std::string, Entry>;

    std::string what_;
    mutable std::mutex mutex_;
    std::vector<Item> entries_;
};

} // namespace gr::coop::dsp
