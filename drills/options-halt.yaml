version: 1
title: An after-hours halt of index options
description: The Exchange halts the options for the rest of the night, and the futures trade on.
invented: true
from: 2026-10-14
to: 2026-10-15
products: [HSI, HSI-OPT, MHI-OPT, HHI-OPT]
events:
  - { at: 21:40, exchange: 28, omdMarket: 34, omdLevel: 2, omdInstrument: 22 }
  - { at: 21:40, exchange: 28, omdMarket: 16, omdLevel: 3, omdInstrument: 22 }
  # A state of the futures does not lift the halt of the options. It ends with its session date.
  - { at: 22:10, exchange: 15, omdMarket: 34, omdLevel: 2, omdInstrument: 4 }
expect:
  - HSI-OPT is suspended at 2026-10-14 21:40 because of override under exchange-status
  - HSI-OPT permits nothing at 2026-10-15 02:59
  - MHI-OPT is suspended at 2026-10-14 21:40
  - HSI is after-hours at 2026-10-14 21:40
  - HHI-OPT is after-hours at 2026-10-14 21:40
  - HSI-OPT is day at 2026-10-15 09:15
