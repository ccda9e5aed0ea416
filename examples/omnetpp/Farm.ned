import inet.networklayer.configurator.ipv4.Ipv4NetworkConfigurator;
import inet.node.ethernet.Eth10M;
import inet.node.ethernet.Eth100M;
import inet.node.ethernet.EthernetSwitch;
import inet.node.inet.StandardHost;
import orrery.Node;

//
// The glasshouse and the office share one slow cable, over which a camera sends its pictures.
//
//   sensor --+                             +-- controller
//            glasshouse ==== 10 Mbps ==== office
//   camera --+                             +-- archive
//
network Farm
{
    submodules:
        sensor: Node;
        controller: Node;
        camera: StandardHost;
        archive: StandardHost;
        glasshouse: EthernetSwitch;
        office: EthernetSwitch;
        configurator: Ipv4NetworkConfigurator;
    connections:
        sensor.ethg <--> Eth100M <--> glasshouse.ethg++;
        camera.ethg++ <--> Eth100M <--> glasshouse.ethg++;
        glasshouse.ethg++ <--> Eth10M { length = 80m; } <--> office.ethg++;
        controller.ethg <--> Eth100M <--> office.ethg++;
        archive.ethg++ <--> Eth100M <--> office.ethg++;
}
