package orrery;

import inet.linklayer.ethernet.EthernetInterface;
import inet.networklayer.common.InterfaceTable;

//
// Passes frames between a port of the federate and the Ethernet interface of a ~Node.
//
simple Port
{
    parameters:
        @class(orrery::Port);
    gates:
        input in;
        output out;
}

//
// Stands for a federate, such as an emulated board, in an INET network. It is the board's network
// card: it queues and sends the federate's frames, and passes on every frame that it receives.
//
module Node
{
    parameters:
        @networkNode();
        @labels(node,ethernet-node);
        @display("i=device/card");
        // Set this to false if the cable is connected, or made faster, during the run.
        bool fixedCable = default(true);
        eth.interfaceTableModule = absPath(".interfaceTable");
        eth.mac.promiscuous = true;
    gates:
        inout ethg @labels(EtherFrame-conn);
    submodules:
        interfaceTable: InterfaceTable;
        port: Port;
        eth: EthernetInterface;
    connections:
        port.out --> eth.upperLayerIn;
        eth.upperLayerOut --> port.in;
        eth.phys <--> ethg;
}
