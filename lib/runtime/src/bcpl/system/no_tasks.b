// The tasks, packets and devices of Cintpos, which are not provided.

SECTION "no_tasks"
GET "libhdr"
GET "host"

LET createtask() BE unavailable("createtask")
LET deletetask() BE unavailable("deletetask")
LET endtask() BE unavailable("endtask")
LET changepri() BE unavailable("changepri")
LET setflags() BE unavailable("setflags")
LET hold() BE unavailable("hold")
LET unhold() BE unavailable("unhold")
LET set_process_name() BE unavailable("set_process_name")
LET peercom() BE unavailable("peercom")
LET taskwait() BE unavailable("taskwait")
LET qpkt() BE unavailable("qpkt")
LET sendpkt() BE unavailable("sendpkt")
LET returnpkt() BE unavailable("returnpkt")
LET createdev() BE unavailable("createdev")
LET deletedev() BE unavailable("deletedev")
LET pktwait() BE unavailable("pktwait")
LET dqpkt() BE unavailable("dqpkt")
LET devicetask() BE unavailable("devicetask")
LET tidyup() BE unavailable("tidyup")
