/* The protocol of rpc_peer.c, which rpcgen turns into C for both sides. */
enum kind { CASH = 1, NOTE = 2, NOTHING = 3 };

union detail switch (kind of) {
case CASH:
    double amount;
case NOTE:
    string text<>;
default:
    void;
};

struct entry {
    int a;
    unsigned b;
    short c;
    bool d;
    long e;
    int64_t large;
    float rate;
    opaque seal[5];
    opaque scan<>;
    int marks<8>;
    detail more;
    entry *next;
};

program LEDGER {
    version LEDGER_1 {
        entry ECHO(entry) = 1;
        int OWNER(void) = 2;
        void QUIT(void) = 3;
    } = 1;
} = 0x20000014;
