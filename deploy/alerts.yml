# For one deployment, scraped as the job "hkfe".
groups:
  - name: hkfe
    rules:
      # With every instance dead there is nothing to sum, and a comparison alone would stay silent.
      - alert: HkfeNotPublishing
        expr: (sum(hkfe_leader{job="hkfe"}) or vector(0)) == 0
        for: 10s
        labels: { severity: page }
        annotations:
          summary: No instance is publishing, so gateways are refusing orders.
      - alert: HkfeInstanceDown
        expr: up{job="hkfe"} == 0
        for: 30s
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: HkfeInstanceUnfit
        expr: hkfe_unfit{job="hkfe"} > 0
        for: 30s
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.instance }} cannot vouch for the states ({{ $labels.kind }}). Its /readyz says why."
      - alert: HkfeExchangeDisagrees
        expr: max(hkfe_exchange_disagreements{job="hkfe"}) > 0
        labels: { severity: page }
        annotations:
          summary: The Exchange reports more than we permit. See "hkfe in-force".
      - alert: HkfeUnplacedHalt
        expr: max(hkfe_warning{job="hkfe", kind="unplaced-halt"}) > 0
        labels: { severity: page }
        annotations:
          summary: The Exchange has reported a halt that stops nothing here. See /readyz, and enter it with "hkfe override halt".
      - alert: HkfeEventsHeldUp
        expr: max(hkfe_warning{job="hkfe", kind="events-held-up"}) > 0
        for: 30s
        labels: { severity: page }
        annotations:
          summary: Session events are not being stored, so an order management system will miss a close. See the leader's /readyz.
      - alert: HkfeNoticesNotDelivered
        expr: max(hkfe_warning{job="hkfe", kind="webhook"}) > 0
        for: 30s
        labels: { severity: page }
        annotations:
          summary: A receiver is not taking its notices, so its readers may not know of a change. See the leader's /readyz.
      # An adapter that fails again and again may seem well at any one scrape.
      - alert: HkfeAdapterFailing
        expr: max(max_over_time(hkfe_warning{job="hkfe", kind="adapter"}[2m])) > 0
        labels: { severity: page }
        annotations:
          summary: An adapter has failed, or a report of its was dropped. See /readyz, and enter by hand what it missed.
      - alert: HkfeWarning
        expr: max by (kind) (hkfe_warning{job="hkfe", kind!~"exchange-disagrees|projected-calendar|adapter|unplaced-halt|events-held-up|webhook"}) > 0
        for: 1m
        labels: { severity: ticket }
        annotations:
          summary: "An instance warns of {{ $labels.kind }}. Its /readyz says more."
      - alert: HkfeHaltStillInForce
        expr: max by (kind) (hkfe_in_force_age_seconds{job="hkfe", kind=~".*halt"}) > 4 * 3600
        labels: { severity: page }
        annotations:
          summary: A halt is over four hours old. If it is over, resume it.
      - alert: HkfeWeatherStillInForce
        expr: max by (kind) (hkfe_in_force_age_seconds{job="hkfe", kind!~".*halt"}) > 24 * 3600
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.kind }} has been in force for over a day. If it is over, end it."
      - alert: HkfeFeedSilent
        expr: min(hkfe_feed_age_seconds{job="hkfe"}) > 60
        labels: { severity: page }
        annotations:
          summary: The Observatory answers no instance. Enter warnings by hand.
      - alert: HkfeTyphoonExpected
        expr: max(hkfe_advisories{job="hkfe"}) > (max(hkfe_advisory{job="hkfe", kind="extreme-conditions-mentioned"}) or vector(0))
        labels: { severity: ticket }
        annotations:
          summary: The Observatory expects No. 8.
      # It falls silent once someone has entered them.
      - alert: HkfeExtremeConditionsMentioned
        expr: max(hkfe_advisory{job="hkfe", kind="extreme-conditions-mentioned"}) > 0 unless max(hkfe_in_force{job="hkfe", kind="extreme-conditions"}) > 0
        labels: { severity: page }
        annotations:
          summary: The Observatory's tips mention Extreme Conditions. If the Government has announced them, run "hkfe signal extreme-conditions on".
      # MSCI and currency futures trade on most holidays, so a live relay is seldom silent past a weekend.
      - alert: HkfeRelaySilent
        expr: min(hkfe_exchange_report_age_seconds{job="hkfe"}) > 4 * 86400
        labels: { severity: ticket }
        annotations:
          summary: The Exchange has not been heard from for four days.
      - alert: HkfeRequestsRefused
        expr: sum(increase(hkfe_refused_requests_total{job="hkfe"}[5m])) > 10
        labels: { severity: ticket }
        annotations:
          summary: Requests are being refused for their token, rights or origin. The log says whose.
      - alert: HkfeCalendarEnding
        expr: min(hkfe_calendar_days_left{job="hkfe"}) < 90
        labels: { severity: ticket }
        annotations:
          summary: Add the next year's holidays with --amendments.
      - alert: HkfeRunningOnProjection
        expr: max(hkfe_warning{job="hkfe", kind="projected-calendar"}) > 0
        labels: { severity: ticket }
        annotations:
          summary: This year's holidays are projected, and may be wrong. Add the Government's list with --amendments.
