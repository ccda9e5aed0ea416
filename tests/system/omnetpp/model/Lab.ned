import inet.common.scenario.ScenarioManager;
import inet.networklayer.configurator.ipv4.Ipv4NetworkConfigurator;
import inet.node.ethernet.Eth10M;
import inet.node.ethernet.Eth1G;
import inet.node.ethernet.EthernetHub;
import inet.node.ethernet.EthernetSwitch;
import inet.node.inet.Router;
import inet.node.inet.StandardHost;
import orrery.Node;

// Its delay, 50.2 ns, is no whole number of nanoseconds.
channel Cable extends Eth1G
{
    length = default(10.04m);
}

network Star
{
    submodules:
        a: Node;
        b: Node;
        spare[2]: Node;
        host: StandardHost;
        switch: EthernetSwitch;
        configurator: Ipv4NetworkConfigurator;
        manager: ScenarioManager;
    connections allowunconnected:
        a.ethg <--> Cable <--> switch.ethg++;
        b.ethg <--> Cable <--> switch.ethg++;
        spare[0].ethg <--> Cable <--> switch.ethg++;
        host.ethg++ <--> Cable <--> switch.ethg++;
}

network Routed
{
    submodules:
        a: Node;
        b: Node;
        router: Router;
        configurator: Ipv4NetworkConfigurator;
    connections:
        a.ethg <--> Cable <--> router.ethg++;
        b.ethg <--> Cable <--> router.ethg++;
}

network Shared
{
    submodules:
        a: Node;
        b: Node;
        hub: EthernetHub;
    connections:
        a.ethg <--> Eth10M <--> hub.ethg++;
        b.ethg <--> Eth10M <--> hub.ethg++;
}
