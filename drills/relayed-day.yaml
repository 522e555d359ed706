version: 1
title: An ordinary day, as a relay sends it
description: The Exchange reports its futures and its options apart, and both keep to their timetables.
invented: true
from: 2026-10-14
products: [HSI, HSI-OPT]
events:
  - { at: 08:45, exchange: 4, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 08:45, exchange: 7, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 08:45, exchange: 7, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  # A warning of the opening changes nothing.
  - { at: 09:05, exchange: 24, omdMarket: 34, omdLevel: 2, omdInstrument: 4, omdPlanned: true }
  - { at: 09:10, exchange: 5, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 09:13, exchange: 1, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 09:15, exchange: 24, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 09:15, exchange: 3, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 09:15, exchange: 3, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  # One series cools off, and trading goes on.
  - { at: 10:20, exchange: 26, omdMarket: 0, omdLevel: 4, omdInstrument: 0 }
  - { at: 10:25, exchange: 0, omdMarket: 0, omdLevel: 4, omdInstrument: 0 }
  # Lunch and the gap before the night are pauses.
  - { at: 12:00, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 12:00, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 12:00, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 12:30, exchange: 4, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 12:30, exchange: 7, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 12:30, exchange: 7, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 12:55, exchange: 5, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 12:58, exchange: 1, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 13:00, exchange: 24, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 13:00, exchange: 3, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 13:00, exchange: 3, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 16:30, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 16:30, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 16:30, exchange: 6, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 16:45, exchange: 16, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 16:45, exchange: 16, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 16:45, exchange: 16, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 17:00, exchange: 15, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 17:00, exchange: 14, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 17:00, exchange: 14, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 2026-10-15 03:00, exchange: 10, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
  - { at: 2026-10-15 03:00, exchange: 10, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 2026-10-15 03:00, exchange: 10, omdMarket: 34, omdLevel: 2, omdInstrument: 23 }
  - { at: 2026-10-15 03:20, exchange: 9, omdLevel: 99 }
expect:
  - HSI permits limit, auction, amend and cancel at 09:00
  - HSI-OPT permits only cancel at 09:00
  - HSI permits only auction at 09:11
  - HSI-OPT permits only cancel at 09:14
  - HSI permits limit, auction, amend and cancel at 12:40
  - HSI trades 09:15-12:00 13:00-16:30 17:00-03:00
  - HSI-OPT trades 09:15-12:00 13:00-16:30 17:00-03:00
