// Runs a gateway's and an exchange's QuickFIX sessions against each other through the day of Typhoon
// Wipha, on a clock of its own. The gateway's log is wipha.log, beside this file. To write it again:
//   g++ -std=c++14 -w write-log.cpp -lquickfix -o write-log && ./write-log
//   mv FIX.4.4-GATEWAY-HKFE.messages.current.log wipha.log
#include <deque>
#include <quickfix/Application.h>
#include <quickfix/FileLog.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <sys/time.h>
#include <sys/timeb.h>

static const time_t MIDNIGHT_IN_HONG_KONG = 1564502400; // 2019-07-31
static time_t now = MIDNIGHT_IN_HONG_KONG + 8 * 3600 + 1800;
extern "C" int gettimeofday(timeval *time, void *) { *time = {now, 0}; return 0; }
extern "C" int ftime(timeb *time) { *time = {now, 0, 0, 0}; return 0; }

struct Wire : FIX::Responder {
  std::deque<std::string> inFlight;
  bool send(const std::string &message) override { inFlight.push_back(message); return true; }
  void disconnect() override {}
};

using Fields = std::vector<std::pair<int, std::string>>;

int main() {
  FIX::NullApplication application;
  FIX::MemoryStoreFactory stores;
  FIX::FileLogFactory logs(".");
  FIX::DataDictionaryProvider dictionaries;
  FIX::TimeRange hours(FIX::UtcTimeOnly(0, 0, 0), FIX::UtcTimeOnly(23, 59, 59));
  FIX::Session gateway(application, stores, {"FIX.4.4", "GATEWAY", "HKFE"}, dictionaries, hours, 86400, &logs);
  FIX::Session exchange(application, stores, {"FIX.4.4", "HKFE", "GATEWAY"}, dictionaries, hours, 0, nullptr);
  Wire up, down;
  gateway.setResponder(&up);
  exchange.setResponder(&down);

  auto deliver = [&] {
    while (!up.inFlight.empty() || !down.inFlight.empty()) {
      Wire &wire = up.inFlight.empty() ? down : up;
      std::string message = wire.inFlight.front();
      wire.inFlight.pop_front();
      (&wire == &up ? exchange : gateway).next(message, FIX::UtcTimeStamp());
    }
  };
  int ids = 0;
  auto send = [&](int hhmmss, std::string type, Fields fields, bool isLost = false) {
    now = MIDNIGHT_IN_HONG_KONG + hhmmss / 10000 * 3600 + hhmmss / 100 % 100 * 60 + hhmmss % 100;
    FIX::Message message;
    message.getHeader().setField(35, type);
    message.setField(type == "8" ? 17 : 11, std::to_string(++ids));
    for (auto &field : fields) message.setField(field.first, field.second);
    (type == "8" ? exchange : gateway).send(message);
    if (isLost) up.inFlight.clear();
    deliver();
  };

  gateway.next();
  deliver();
  send(90000, "D", {{55, "HSIQ9"}, {59, "2"}});
  send(91130, "D", {{55, "HSI"}, {200, "201908"}, {59, "0"}});
  send(91400, "8", {{55, "HSIQ9"}, {150, "F"}});
  send(100000, "D", {{55, "HSI"}, {541, "20190829"}, {201, "0"}, {202, "27000"}});
  send(100001, "D", {{55, "0700.HK"}, {207, "XHKG"}});
  send(100002, "D", {{55, "TCHQ9"}});
  send(103000, "8", {{55, "HSIQ9"}, {150, "8"}, {103, "2"}});
  send(115959, "G", {{55, "HSIQ9/U9"}});
  // The exchange never gets this one. It asks for a resend when the next arrives.
  send(135610, "D", {{55, "HSIQ9"}}, true);
  send(135620, "F", {{55, "MHIQ9"}});
  send(135700, "8", {{55, "HSIQ9"}, {150, "F"}, {60, "20190731-05:54:00.000"}});
  send(141000, "8", {{55, "HSIQ9"}, {150, "0"}, {60, "20190731-06:09:59.500"}});
  gateway.logout();
  gateway.next();
  deliver();
}
