-- A sealed id's body is one number, in base 62 or 28. Statements and numerics are slow, so these
-- work on several digits at once. PostgreSQL inlines those that are written in SQL.

CREATE OR REPLACE FUNCTION encoded_id_private.digits(caseless boolean)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN bytea '23456789bcdfghjkmnpqrstvwxyz'
    ELSE bytea '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz' END;

-- The radix to the power of 5.
CREATE OR REPLACE FUNCTION encoded_id_private.five_places(caseless boolean)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN (28 ^ 5)::bigint ELSE (62 ^ 5)::bigint END;

CREATE OR REPLACE FUNCTION encoded_id_private.ten_places(caseless boolean)
RETURNS numeric LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN trunc(28.0 ^ 10) ELSE trunc(62.0 ^ 10) END;

-- The digits in a body, for a key of 4, 8 or 16 bytes.
CREATE OR REPLACE FUNCTION encoded_id_private.body_length(caseless boolean, key_length integer)
RETURNS integer LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN CASE key_length WHEN 4 THEN 14 WHEN 8 THEN 20 ELSE 34 END
    ELSE CASE key_length WHEN 4 THEN 11 WHEN 8 THEN 17 ELSE 27 END END;

CREATE OR REPLACE FUNCTION encoded_id_private.write_five(digits bytea, radix integer, number integer)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN set_byte(set_byte(set_byte(set_byte(set_byte('.....',
    0, get_byte(digits, number / radix / radix / radix / radix)),
    1, get_byte(digits, number / radix / radix / radix % radix)),
    2, get_byte(digits, number / radix / radix % radix)),
    3, get_byte(digits, number / radix % radix)),
    4, get_byte(digits, number % radix));

-- The value of each digit, at the index of its byte, and 0 elsewhere. Given a constant, it runs only
-- when the caller is planned.
CREATE OR REPLACE FUNCTION encoded_id_private.digit_values(caseless boolean)
RETURNS bytea LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $function$
DECLARE
    digits bytea := encoded_id_private.digits(caseless);
    digit_values bytea := decode(repeat('00', 128), 'hex');
BEGIN
    FOR digit IN 0..length(digits) - 1 LOOP
        digit_values := set_byte(digit_values, get_byte(digits, digit), digit);
    END LOOP;
    RETURN digit_values;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.read_five(digit_values bytea, radix integer, body bytea, start integer)
RETURNS integer LANGUAGE sql STABLE PARALLEL SAFE
RETURN (((get_byte(digit_values, get_byte(body, start)) * radix
    + get_byte(digit_values, get_byte(body, start + 1))) * radix
    + get_byte(digit_values, get_byte(body, start + 2))) * radix
    + get_byte(digit_values, get_byte(body, start + 3))) * radix
    + get_byte(digit_values, get_byte(body, start + 4));

-- 2 to the power of 56. A numeric gives and takes 7 bytes at a time, as those fit a positive bigint.
CREATE OR REPLACE FUNCTION encoded_id_private.seven_bytes()
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN 1::bigint << 56;
