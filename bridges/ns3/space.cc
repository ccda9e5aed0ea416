#include "space.h"

#include "attributes.h"

#include <ns3/building-list.h>
#include <ns3/building.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/mobility-building-info.h>
#include <ns3/object-factory.h>
#include <ns3/waypoint-mobility-model.h>

using namespace ns3;

namespace orrery {
namespace {

constexpr int64_t FIRST_STREAM = INT64_C(1) << 40; /* past those of the interfaces */

struct WallKind {
    Building::ExtWallsType_t type;
    double loss_db; /* as in ns-3's BuildingsPropagationLossModel */
};

/* In the order of `Walls`. */
constexpr WallKind WALL_KINDS[] = {{Building::Wood, 4},
                                   {Building::ConcreteWithWindows, 7},
                                   {Building::StoneBlocks, 12},
                                   {Building::ConcreteWithoutWindows, 15}};

/* Models in series, and the outer walls that the straight path crosses. */
struct PathLoss : PropagationLossModel {
    std::vector<Ptr<PropagationLossModel>> models;
    std::vector<std::pair<Ptr<Building>, double>> walls_db;

    double DoCalcRxPower(double power_dbm, Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override {
        for (const auto &model : models)
            power_dbm = model->CalcRxPower(power_dbm, a, b);
        for (const auto &[building, loss_db] : walls_db) {
            bool a_inside = building->IsInside(a->GetPosition());
            bool b_inside = building->IsInside(b->GetPosition());
            if (a_inside != b_inside)
                power_dbm -= loss_db;
            else if (!a_inside && building->IsIntersect(a->GetPosition(), b->GetPosition()))
                power_dbm -= 2 * loss_db;
        }
        return power_dbm;
    }

    int64_t DoAssignStreams(int64_t first) override {
        int64_t count = 0;
        for (const auto &model : models)
            count += model->AssignStreams(first + count);
        return count;
    }
};

Vector vector_of(const Point &point) {
    return {point[0], point[1], point[2]};
}

/* A model that has a frequency gets the medium's, unless the scenario set one. */
Ptr<PropagationLossModel> make_model(const std::string &type, double frequency_hz) {
    ObjectFactory factory(type);
    TypeId::AttributeInformation frequency;
    if (factory.GetTypeId().LookupAttributeByName("Frequency", &frequency) &&
        frequency.initialValue == frequency.originalInitialValue)
        factory.Set("Frequency", DoubleValue(frequency_hz));
    return factory.Create<PropagationLossModel>();
}

} // namespace

Space::Space(const Plan &whole_plan)
    : flight(CreateObject<ConstantSpeedPropagationDelayModel>()), plan(whole_plan),
      next_stream(FIRST_STREAM) {
    for (const BuildingPlan &building_plan : plan.buildings) {
        Defaults defaults(plan, building_plan.setting);
        const Point &low = building_plan.low;
        const Point &high = building_plan.high;
        Ptr<Building> building = CreateObject<Building>();
        building->SetBoundaries({low[0], high[0], low[1], high[1], low[2], high[2]});
        building->SetExtWallsType(WALL_KINDS[size_t(building_plan.walls)].type);
    }
}

void Space::place(Node &node, const NodePlan &node_plan) const {
    Defaults defaults(plan, node_plan.setting);
    Ptr<MobilityModel> mobility;
    if (node_plan.waypoints.empty()) {
        mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(vector_of(node_plan.position));
    } else {
        auto walk = CreateObject<WaypointMobilityModel>();
        if (node_plan.waypoints[0].time_ns > 0)
            walk->AddWaypoint({Time(0), vector_of(node_plan.position)});
        for (const WaypointPlan &waypoint : node_plan.waypoints)
            walk->AddWaypoint({TimeStep(waypoint.time_ns), vector_of(waypoint.position)});
        mobility = walk;
    }
    mobility->AggregateObject(CreateObject<MobilityBuildingInfo>());
    node.AggregateObject(mobility);
}

void Space::move(Node &node, size_t axis, double position_m) {
    Ptr<MobilityModel> mobility = node.GetObject<MobilityModel>();
    Vector position = mobility->GetPosition();
    Point point = {position.x, position.y, position.z};
    point[axis] = position_m;
    mobility->SetPosition(vector_of(point));
}

Ptr<PropagationLossModel> Space::make_loss(const char *usual, double frequency_hz) {
    auto loss = CreateObject<PathLoss>();
    bool has_own_walls = false;
    for (const std::string &type : plan.propagation) {
        loss->models.push_back(make_model(type, frequency_hz));
        has_own_walls = has_own_walls || type.find("Buildings") != std::string::npos;
    }
    if (loss->models.empty())
        loss->models.push_back(make_model(usual, frequency_hz));
    for (size_t i = 0; !has_own_walls && i < plan.buildings.size(); i++)
        loss->walls_db.emplace_back(BuildingList::GetBuilding(i),
                                    WALL_KINDS[size_t(plan.buildings[i].walls)].loss_db);
    next_stream += loss->AssignStreams(next_stream);
    return loss;
}

} // namespace orrery
