# One entry of each kind. All of it is invented, apart from the 04:15 close, which HKEX has proposed.
version: 1

holidays:
  - { date: 2027-09-03, name: 特別假期 (an extra holiday) }

products:
  - { id: XYZ, name: Example index futures, like: HSI, listedFrom: 2027-02-01 }

classes:
  - { code: TCA, name: A temporary class after a capital adjustment, listedFrom: 2027-02-01 }

hours:
  - from: 2027-03-01
    family: hang-seng-futures
    afterHours: 17:00-04:15
    basis: inferred
    source: A proposal, not yet a rule

listings:
  - { from: 2027-02-01, products: XYZ, months: 3 }

expiries:
  - { products: [HSI, MHI], contract: 2027-04, lastTradingDay: 2027-04-28 }

closures:
  - { date: 2027-06-15, family: currencies, reason: System migration }

strikes:
  - products: HSI-OPT
    from: 2027-01-11
    until: 2027-01-15
    intervals: [{ from: 20000, step: 500 }]
    source: A notice of temporary intervals

terms:
  - from: 2027-07-02
    products: HSI # and all that share its limit
    positionLimit: 20000
