/* The event scheduler through which Orrery owns OMNeT++'s time. */
#include "port.h"
#include "process.h"

#include <iostream>
#include <unistd.h>
#include <vector>

using namespace omnetpp;

namespace orrery {

class Scheduler : public cSequentialScheduler, public cListener {
public:
    cEvent *takeNextEvent() override;

private:
    std::vector<Port *> ports; /* in the order of the survey */
    std::vector<int64_t> hopsTicks;
    std::vector<bool> inANode; /* by module id */
    bool started = false;

    void start();
    void findPorts();
    survey_t *survey() const;
    cEvent *firstEvent();
    static int64_t firstInANodeTicks();
    void receiveSignal(cComponent *source, simsignal_t signal, cObject *change,
                       cObject *details) override;
};

Register_Class(Scheduler);

void Scheduler::findPorts() {
    inANode.resize(sim->getLastComponentId() + 1);
    for (int id = 0; id <= sim->getLastComponentId(); id++) {
        cModule *module = sim->getModule(id);
        if (auto *port = dynamic_cast<Port *>(module)) {
            port->setNode(ports.size());
            ports.push_back(port);
            hopsTicks.push_back(port->hopTicks());
        }
        for (; module && !inANode[id]; module = module->getParentModule())
            inANode[id] = dynamic_cast<Port *>(module->getSubmodule("port")) != nullptr;
    }
}

survey_t *Scheduler::survey() const {
    survey_t *found = survey_new(SimTime::getScale());
    size_t prefixSize = sim->getSystemModule()->getFullPath().size() + 1;
    for (size_t i = 0; i < ports.size(); i++) {
        std::string path = ports[i]->getParentModule()->getFullPath();
        survey_add_node(found, path.c_str() + std::min(prefixSize, path.size()), hopsTicks[i]);
    }
    return found;
}

static bool namesAParameter(const char *key, cSimulation *simulation) {
    cPatternMatcher pattern(key, true, true, true);
    /* Most parameters are ruled out by name, which is much cheaper than by path. */
    const char *dot = strrchr(key, '.');
    cPatternMatcher name(dot && !strstr(dot, "**") ? dot + 1 : "*", true, true, true);
    for (int id = 0; id <= simulation->getLastComponentId(); id++) {
        cComponent *component = simulation->getComponent(id);
        for (int i = 0; component && i < component->getNumParams(); i++)
            if (name.matches(component->par(i).getName()) &&
                pattern.matches(component->par(i).getFullPath().c_str()))
                return true;
    }
    return false;
}

static void surveyUnusedKeys(survey_t *survey, cSimulation *simulation) {
    auto pairs = getEnvir()->getConfigEx()->getKeyValuePairs(cConfigurationEx::FILT_PARAM);
    for (size_t i = 0; i < pairs.size(); i += 2)
        if (!g_str_has_suffix(pairs[i], ".typename") && !namesAParameter(pairs[i], simulation))
            survey_add_unused(survey, pairs[i]);
}

void Scheduler::start() {
    started = true;
    findPorts();
    survey_t *found = survey();
    surveyUnusedKeys(found, sim);
    if (!coupling()) {
        std::cout << '\n' << survey_format(found) << std::flush;
        _exit(0);
    }
    watchNetwork(sim->getSystemModule());
    sim->getSystemModule()->subscribe(POST_MODEL_CHANGE, this);
    coupling_start(coupling(), found);
    survey_destroy(&found);
}

/* The other federates rely on the hops that were surveyed. */
void Scheduler::receiveSignal(cComponent *source, simsignal_t, cObject *change, cObject *) {
    if (!source->isChannel() && !dynamic_cast<cPostPathCreateNotification *>(change))
        return;
    for (size_t i = 0; i < ports.size(); i++)
        if (ports[i]->hopTicks() < hopsTicks[i])
            throw cRuntimeError("The cable of %s was connected or made faster during the run; set "
                                "that module's fixedCable to false",
                                ports[i]->getParentModule()->getFullPath().c_str());
}

int64_t Scheduler::firstInANodeTicks() {
    cSimulation *simulation = cSimulation::getActiveSimulation();
    const std::vector<bool> &inside = static_cast<Scheduler *>(simulation->getScheduler())->inANode;
    cFutureEventSet *events = simulation->getFES();
    int64_t firstTicks = ORR_NEVER;
    for (int i = 0, count = events->getLength(); i < count; i++) {
        cEvent *event = events->get(i);
        if (event->getArrivalTime().raw() >= firstTicks || !event->isMessage())
            continue;
        auto id = static_cast<size_t>(static_cast<cMessage *>(event)->getArrivalModuleId());
        if (id < inside.size() && inside[id])
            firstTicks = event->getArrivalTime().raw();
    }
    return firstTicks;
}

cEvent *Scheduler::firstEvent() {
    cFutureEventSet *events = sim->getFES();
    while (events->peekFirst() && events->peekFirst()->isStale())
        delete events->removeFirst();
    return events->peekFirst();
}

cEvent *Scheduler::takeNextEvent() {
    if (!started)
        start();
    cEvent *first = firstEvent();
    agenda_t agenda = {first ? first->getArrivalTime().raw() : ORR_NEVER, firstInANodeTicks};
    entry_t entry;
    step_t step = coupling_step(coupling(), &agenda, &entry);
    if (step == STEP_END) {
        /* Statistics over time then cover the whole run. */
        sim->setSimTime(std::max(sim->getSimTime(), SimTime::fromRaw(entry.time_ticks)));
        throw cTerminationException("The Orrery run is over");
    }
    if (step == STEP_INPUT)
        ports[entry.node]->enter(entry);
    return sim->getFES()->removeFirst();
}

} // namespace orrery
