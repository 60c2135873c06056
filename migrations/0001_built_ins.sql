INSERT INTO forebay.write_clock (at) VALUES ('epoch');
--> statement-breakpoint
INSERT INTO forebay.definitions (kind, id, body, created_by)
SELECT 'parameter', id,
       json_build_object('unit', unit, 'interpolation', interpolation, 'usesDatum', false), 0
FROM (VALUES
  ('level', 'm', 'instant'),
  ('tailwater', 'm', 'instant'),
  ('storage', 'm3', 'instant'),
  ('opening', 'm', 'step'),
  ('discharge', 'm3/s', 'instant'),
  ('inflow', 'm3/s', 'instant'),
  ('outflow', 'm3/s', 'instant'),
  ('power', 'MW', 'instant'),
  ('precipitation', 'mm', 'total'),
  ('evaporation', 'mm', 'total'),
  ('balance.inflow', 'm3/s', 'mean'),
  ('balance.outflow', 'm3/s', 'mean'),
  ('balance.discharge', 'm3/s', 'mean'),
  ('balance.storage', 'm3', 'instant')
) AS built_in(id, unit, interpolation);
--> statement-breakpoint
-- Blocks are compact already: keep each in its row for as long as it fits a page.
ALTER TABLE forebay.blocks SET (toast_tuple_target = 8160);
--> statement-breakpoint
ALTER TABLE forebay.replaced_blocks SET (toast_tuple_target = 8160);
