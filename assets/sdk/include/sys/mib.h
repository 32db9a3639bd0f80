/* The network's management information base, RFC 1213, as libnm gives it. Link with -lnm. */
#ifndef _SYS_MIB_H
#define _SYS_MIB_H

#include <sys/types.h>

#define OBJID(group, index) ((group) << 16 | (index))
#define GP_sys 1
#define GP_if 2
#define GP_at 3
#define GP_ip 4
#define GP_icmp 5
#define GP_tcp 6
#define GP_udp 7

/*
 * A table has three objects: the number of its entries, all of them, and the one whose key the
 * caller has put in the buffer. Index 0 of a group is all of its counters, in order.
 */
#define ID_sysDescr OBJID(GP_sys, 1)
#define ID_sysUpTime OBJID(GP_sys, 3)
#define ID_ifNumber OBJID(GP_if, 1)
#define ID_ifTable OBJID(GP_if, 2)
#define ID_ifEntry OBJID(GP_if, 3)
#define ID_atNumEnt OBJID(GP_at, 1)
#define ID_atTable OBJID(GP_at, 2)
#define ID_atEntry OBJID(GP_at, 3)

#define ID_ip OBJID(GP_ip, 0)
#define ID_ipForwarding OBJID(GP_ip, 1)
#define ID_ipDefaultTTL OBJID(GP_ip, 2)
#define ID_ipInReceives OBJID(GP_ip, 3)
#define ID_ipInHdrErrors OBJID(GP_ip, 4)
#define ID_ipInAddrErrors OBJID(GP_ip, 5)
#define ID_ipForwDatagrams OBJID(GP_ip, 6)
#define ID_ipInUnknownProtos OBJID(GP_ip, 7)
#define ID_ipInDiscards OBJID(GP_ip, 8)
#define ID_ipInDelivers OBJID(GP_ip, 9)
#define ID_ipOutRequests OBJID(GP_ip, 10)
#define ID_ipOutDiscards OBJID(GP_ip, 11)
#define ID_ipOutNoRoutes OBJID(GP_ip, 12)
#define ID_ipReasmTimeout OBJID(GP_ip, 13)
#define ID_ipReasmReqds OBJID(GP_ip, 14)
#define ID_ipReasmOKs OBJID(GP_ip, 15)
#define ID_ipReasmFails OBJID(GP_ip, 16)
#define ID_ipFragOKs OBJID(GP_ip, 17)
#define ID_ipFragFails OBJID(GP_ip, 18)
#define ID_ipFragCreates OBJID(GP_ip, 19)
#define ID_ipRoutingDiscards OBJID(GP_ip, 23)
#define ID_ipAddrNumEnt OBJID(GP_ip, 1025)
#define ID_ipAddrTable OBJID(GP_ip, 1026)
#define ID_ipAddrEntry OBJID(GP_ip, 1027)
#define ID_ipRouteNumEnt OBJID(GP_ip, 1028)
#define ID_ipRouteTable OBJID(GP_ip, 1029)
#define ID_ipRouteEntry OBJID(GP_ip, 1030)
#define ID_ipNetToMediaTableNum OBJID(GP_ip, 1031)
#define ID_ipNetToMediaTable OBJID(GP_ip, 1032)
#define ID_ipNetToMediaEntry OBJID(GP_ip, 1033)

#define ID_icmp OBJID(GP_icmp, 0)
#define ID_icmpInMsgs OBJID(GP_icmp, 1)
#define ID_icmpInErrors OBJID(GP_icmp, 2)
#define ID_icmpInDestUnreachs OBJID(GP_icmp, 3)
#define ID_icmpInTimeExcds OBJID(GP_icmp, 4)
#define ID_icmpInParmProbs OBJID(GP_icmp, 5)
#define ID_icmpInSrcQuenchs OBJID(GP_icmp, 6)
#define ID_icmpInRedirects OBJID(GP_icmp, 7)
#define ID_icmpInEchos OBJID(GP_icmp, 8)
#define ID_icmpInEchoReps OBJID(GP_icmp, 9)
#define ID_icmpInTimestamps OBJID(GP_icmp, 10)
#define ID_icmpInTimestampReps OBJID(GP_icmp, 11)
#define ID_icmpInAddrMasks OBJID(GP_icmp, 12)
#define ID_icmpInAddrMaskReps OBJID(GP_icmp, 13)
#define ID_icmpOutMsgs OBJID(GP_icmp, 14)
#define ID_icmpOutErrors OBJID(GP_icmp, 15)
#define ID_icmpOutDestUnreachs OBJID(GP_icmp, 16)
#define ID_icmpOutTimeExcds OBJID(GP_icmp, 17)
#define ID_icmpOutParmProbs OBJID(GP_icmp, 18)
#define ID_icmpOutSrcQuenchs OBJID(GP_icmp, 19)
#define ID_icmpOutRedirects OBJID(GP_icmp, 20)
#define ID_icmpOutEchos OBJID(GP_icmp, 21)
#define ID_icmpOutEchoReps OBJID(GP_icmp, 22)
#define ID_icmpOutTimestamps OBJID(GP_icmp, 23)
#define ID_icmpOutTimestampReps OBJID(GP_icmp, 24)
#define ID_icmpOutAddrMasks OBJID(GP_icmp, 25)
#define ID_icmpOutAddrMaskReps OBJID(GP_icmp, 26)

#define ID_tcp OBJID(GP_tcp, 0)
#define ID_tcpRtoAlgorithm OBJID(GP_tcp, 1)
#define ID_tcpRtoMin OBJID(GP_tcp, 2)
#define ID_tcpRtoMax OBJID(GP_tcp, 3)
#define ID_tcpMaxConn OBJID(GP_tcp, 4)
#define ID_tcpActiveOpens OBJID(GP_tcp, 5)
#define ID_tcpPassiveOpens OBJID(GP_tcp, 6)
#define ID_tcpAttemptFails OBJID(GP_tcp, 7)
#define ID_tcpEstabResets OBJID(GP_tcp, 8)
#define ID_tcpCurrEstab OBJID(GP_tcp, 9)
#define ID_tcpInSegs OBJID(GP_tcp, 10)
#define ID_tcpOutSegs OBJID(GP_tcp, 11)
#define ID_tcpRetransSegs OBJID(GP_tcp, 12)
#define ID_tcpInErrs OBJID(GP_tcp, 13)
#define ID_tcpOutRsts OBJID(GP_tcp, 14)
#define ID_tcpConnNumEnt OBJID(GP_tcp, 1025)
#define ID_tcpConnTable OBJID(GP_tcp, 1026)
#define ID_tcpConnEntry OBJID(GP_tcp, 1027)

#define ID_udp OBJID(GP_udp, 0)
#define ID_udpInDatagrams OBJID(GP_udp, 1)
#define ID_udpNoPorts OBJID(GP_udp, 2)
#define ID_udpInErrors OBJID(GP_udp, 3)
#define ID_udpOutDatagrams OBJID(GP_udp, 4)
#define ID_udpLsnNumEnt OBJID(GP_udp, 1025)
#define ID_udpLsnTable OBJID(GP_udp, 1026)
#define ID_udpLsnEntry OBJID(GP_udp, 1027)

typedef unsigned int counter, gauge, TimeTicks, ip_addr;

#define MAX_PHYSADDR_LEN 32
typedef struct {
    int o_length;
    unsigned char o_bytes[MAX_PHYSADDR_LEN];
} mib_physaddr_t;

/* Values of ifType, and of ifAdmin and ifOper. */
#define ETHERNET_CSMACD 6
#define SOFTWARE_LOOPBACK 24
#define LINK_UP 1
#define LINK_DOWN 2

typedef struct {
    int ifIndex;
    char ifDescr[64];
    int ifType, ifMtu;
    gauge ifSpeed;
    mib_physaddr_t ifPhysAddress;
    int ifAdmin, ifOper;
    TimeTicks ifLastChange;
    counter ifInOctets, ifInUcastPkts, ifInNUcastPkts, ifInDiscards, ifInErrors, ifInUnknownProtos;
    counter ifOutOctets, ifOutUcastPkts, ifOutNUcastPkts, ifOutDiscards, ifOutErrors;
    gauge ifOutQlen;
    int ifSpecific;
} mib_ifEntry;

typedef struct {
    char nm_device[32];
    unsigned int ppa, instance_num;
    mib_ifEntry if_entry;
} nmapi_phystat;

typedef struct {
    int IfIndex;
    mib_physaddr_t PhysAddr;
    ip_addr NetAddr;
} mib_AtEntry;

typedef struct {
    ip_addr Addr;
    int IfIndex;
    ip_addr NetMask, BcastAddr;
    int ReasmMaxSize;
} mib_ipAdEnt;

/* Values of a route's Type and Proto. */
#define NMDIRECT 3
#define NMREMOTE 4
#define NMLOCAL 2

typedef struct {
    ip_addr Dest;
    int IfIndex, Metric1, Metric2, Metric3, Metric4;
    ip_addr NextHop;
    int Type, Proto, Age;
    ip_addr Mask;
} mib_ipRouteEnt;

typedef struct {
    int IfIndex;
    mib_physaddr_t PhysAddr;
    ip_addr NetAddr;
    int Type;
} mib_ipNetToMediaEnt;

/* The states of a connection. */
#define TCCLOSED 1
#define TCLISTEN 2
#define TCSYNSENT 3
#define TCSYNRECEIVE 4
#define TCESTABLISED 5
#define TCFINWAIT1 6
#define TCFINWAIT2 7
#define TCCLOSEWAIT 8
#define TCLASTACK 9
#define TCCLOSING 10
#define TCTIMEWAIT 11
#define TCDELETETCB 12

typedef struct {
    int State;
    ip_addr LocalAddress;
    unsigned short LocalPort;
    ip_addr RemAddress;
    unsigned short RemPort;
} mib_tcpConnEnt;

typedef struct {
    ip_addr LocalAddress;
    unsigned short LocalPort;
} mib_udpLsnEnt;

/* *len is the size of the buffer, and then the number of bytes stored. */
struct nmparms {
    unsigned int objid;
    void *buffer;
    unsigned int *len;
};

#define NM_ASYNC_OFF 0

int open_mib(const char *, int, int, int);
int get_mib_info(int, struct nmparms *);
int set_mib_info(int, struct nmparms *);
int close_mib(int);
int get_physical_stat(nmapi_phystat *, unsigned int *);

#endif
