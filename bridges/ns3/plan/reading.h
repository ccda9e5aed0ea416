/* The steps of read_plan, and what they share. */
#ifndef ORRERY_NS3_PLAN_READING_H
#define ORRERY_NS3_PLAN_READING_H

#include "plan/plan.h"

namespace orrery {

/* Each fills its part of the plan, and needs those before it. */
void read_networks(Plan &plan);
void read_nodes(Plan &plan, const char *const *linked_ports);
void find_routes(Plan &plan);

/* Adds the `attributes` of this mapping to the plan, with it as their scope. */
void read_attributes(Plan &plan, orr_setting_t *scope);

/* Reads [x, y] or [x, y, z]. NULL is the origin. */
Point read_point(orr_setting_t *setting);

/* The items of a list; or the setting alone, if it is no list. */
std::vector<orr_setting_t *> one_or_more(orr_setting_t *setting);

/* The key of a network or node, which must be fit to start a port's name. */
std::string read_name(orr_setting_t *entry);

/* The index of the item that the setting names. An unknown name is rejected. */
template <typename Item>
std::optional<size_t> find_named(const std::vector<Item> &items, orr_setting_t *setting,
                                 const char *what) {
    const char *name = orr_as_text(setting, nullptr);
    if (!name)
        return std::nullopt;
    std::vector<const char *> known;
    for (const Item &item : items) {
        if (item.name == name)
            return known.size();
        known.push_back(item.name.c_str());
    }
    known.push_back(nullptr);
    orr_reject_name(setting, what, name, known.data());
    return std::nullopt;
}

} // namespace orrery

#endif
