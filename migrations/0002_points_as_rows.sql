-- The stored data for psql and BI tools. src/store/blocks/codec.ts describes the bytes.

CREATE FUNCTION forebay.read_whole(data bytea, INOUT pos int, OUT whole bigint)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  byte bigint;
  shift int := 0;
BEGIN
  whole := 0;
  LOOP
    byte := get_byte(data, pos);
    whole := whole | ((byte & 127) << shift);
    pos := pos + 1;
    shift := shift + 7;
    EXIT WHEN byte < 128;
  END LOOP;
END $$;
--> statement-breakpoint
CREATE FUNCTION forebay.read_column(data bytea, size bigint, INOUT pos int, OUT numbers bigint[])
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  item record;
  number bigint := 0;
BEGIN
  numbers := '{}';
  WHILE cardinality(numbers) < size LOOP
    item := forebay.read_whole(data, pos);
    IF item.whole = 0 THEN
      item := forebay.read_whole(data, item.pos);
      numbers := numbers || array_fill(number, ARRAY[item.whole::int]);
    ELSE
      number := number + CASE item.whole % 2 WHEN 0 THEN -item.whole ELSE item.whole END / 2;
      numbers := numbers || number;
    END IF;
    pos := item.pos;
  END LOOP;
END $$;
--> statement-breakpoint
-- An IEEE 754 double from its bits: sign × significand × 2^exponent, all of it exact.
CREATE FUNCTION forebay.float_from_bits(bits bigint) RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN bits < 0 THEN -1::float8 ELSE 1::float8 END * CASE (bits >> 52) & 2047
  WHEN 2047 THEN 'NaN'::float8
  WHEN 0 THEN (bits & 4503599627370495)::float8 * power(2::float8, -1074)
  ELSE ((bits & 4503599627370495) + 4503599627370496)::float8
       * power(2::float8, ((bits >> 52) & 2047) - 1075)
END;
--> statement-breakpoint
CREATE FUNCTION forebay.time_from_milliseconds(milliseconds bigint) RETURNS timestamptz
LANGUAGE sql STABLE PARALLEL SAFE
RETURN to_timestamp(milliseconds / 1000) + milliseconds % 1000 * interval '1 ms';
--> statement-breakpoint
CREATE FUNCTION forebay.block_points(block bytea)
RETURNS TABLE ("time" timestamptz, value float8, flag int, flag_source text, comment text, revision int)
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE ROWS 1000 AS $$
DECLARE
  data bytea := block || ''::bytea; -- Unpacked once, and not for every byte.
  here int := 0;
  version bigint;
  size bigint;
  milliseconds bigint;
  tick bigint;
  gaps bigint[];
  flags bigint[];
  decimals bigint;
  scaled bigint[];
  floats int;
  revisions bigint[];
  text_count bigint;
  text_length int;
  texts text[];
  flag_sources bigint[];
  comments bigint[];
BEGIN
  SELECT * INTO here, version FROM forebay.read_whole(data, here);
  IF version <> 1 THEN
    RAISE EXCEPTION 'A block has the unknown version %.', version;
  END IF;
  SELECT * INTO here, size FROM forebay.read_whole(data, here);
  SELECT * INTO here, milliseconds FROM forebay.read_whole(data, here);
  SELECT * INTO here, tick FROM forebay.read_whole(data, here);
  SELECT * INTO here, gaps FROM forebay.read_column(data, size, here);
  SELECT * INTO here, flags FROM forebay.read_column(data, size, here);
  SELECT * INTO here, decimals FROM forebay.read_whole(data, here);
  IF decimals = 127 THEN
    floats := here;
    here := here + 8 * size;
  ELSE
    SELECT * INTO here, scaled FROM forebay.read_column(data, size, here);
  END IF;
  SELECT * INTO here, revisions FROM forebay.read_column(data, size, here);
  SELECT * INTO here, text_count FROM forebay.read_whole(data, here);
  FOR i IN 1..text_count LOOP
    SELECT * INTO here, text_length FROM forebay.read_whole(data, here);
    texts[i] := convert_from(substr(data, here + 1, text_length), 'UTF8');
    here := here + text_length;
  END LOOP;
  IF text_count > 0 THEN
    SELECT * INTO here, flag_sources FROM forebay.read_column(data, size, here);
    SELECT * INTO here, comments FROM forebay.read_column(data, size, here);
  END IF;

  milliseconds := milliseconds - 62135596800000; -- Blocks count from the year 1.
  FOR i IN 1..size LOOP
    milliseconds := milliseconds + gaps[i] * tick;
    "time" := forebay.time_from_milliseconds(milliseconds);
    value := CASE
      WHEN flags[i] >= 16 THEN NULL
      WHEN floats IS NULL THEN scaled[i]::float8 / ('1e' || decimals)::float8
      ELSE forebay.float_from_bits(
        ('x' || encode(substr(data, floats + 8 * i - 7, 8), 'hex'))::bit(64)::bigint)
    END;
    flag := flags[i] % 16;
    flag_source := texts[flag_sources[i]];
    comment := texts[comments[i]];
    revision := revisions[i];
    RETURN NEXT;
  END LOOP;
END $$;
--> statement-breakpoint
-- The current points of a series, both ends included. Those of its observed record have no issued_at.
CREATE FUNCTION forebay.points(
  series bigint, since timestamptz DEFAULT '-infinity', until timestamptz DEFAULT 'infinity')
RETURNS TABLE ("time" timestamptz, value float8, flag int, flag_source text, comment text,
               issued_at timestamptz, ensemble text, member text, write_id bigint)
LANGUAGE sql STABLE PARALLEL SAFE AS $$
  SELECT p.time, p.value, p.flag, p.flag_source, p.comment,
         forebay.time_from_milliseconds(t.issued_at), t.ensemble, t.member, r.write_id
  FROM forebay.traces t
  JOIN forebay.blocks b ON (b.series_id, b.trace_id) = (t.series_id, t.id)
  CROSS JOIN forebay.block_points(b.data) p
  JOIN forebay.revisions r ON (r.series_id, r.trace_id, r.revision) = (t.series_id, t.id, p.revision)
  WHERE t.series_id = $1 AND p.time BETWEEN since AND until
    AND forebay.time_from_milliseconds(b.last_time) >= since
    AND forebay.time_from_milliseconds(b.first_time) <= until
  ORDER BY t.issued_at NULLS FIRST, t.ensemble, t.member, p.time
$$;
--> statement-breakpoint
CREATE VIEW forebay.catalogue AS
SELECT s.id, s.location, s.parameter, s.qualifiers, s.source,
       p.body ->> 'unit' AS unit, s.interpolation, s.step
FROM forebay.series s
JOIN forebay.definitions p ON p.kind = 'parameter' AND p.id = s.parameter AND p.superseded_by IS NULL
WHERE s.superseded_by IS NULL;
