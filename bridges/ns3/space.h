/* Where nodes are, and what a signal loses between them. */
#ifndef ORRERY_NS3_SPACE_H
#define ORRERY_NS3_SPACE_H

#include "plan/plan.h"

#include <ns3/node.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/propagation-loss-model.h>

namespace orrery {

class Space {
public:
    /* Puts up the plan's buildings. */
    explicit Space(const Plan &plan);

    /* Gives the node its position or waypoints. */
    void place(ns3::Node &node, const NodePlan &plan) const;

    /* Sets one coordinate of a node that has no waypoints. */
    static void move(ns3::Node &node, size_t axis, double position_m);

    /* The loss on one medium: the plan's models, or else the type `usual`, and the walls. */
    ns3::Ptr<ns3::PropagationLossModel> make_loss(const char *usual, double frequency_hz);

    /* The time that a signal takes, on every medium. */
    const ns3::Ptr<ns3::PropagationDelayModel> flight;

private:
    const Plan &plan;
    int64_t next_stream;
};

} // namespace orrery

#endif
