-- One way that an entity's ids are written.
DO $do$ BEGIN
    IF to_regtype('encoded_id_private.form') IS NULL THEN
        CREATE TYPE encoded_id_private.form AS (
            -- The tweak of `sealed`, or the mask of `xor`.
            digest bigint,
            -- The text around the body: a prefix or a template.
            before text,
            after text,
            caseless boolean,
            -- Null for UUIDs.
            min_key bigint,
            max_key bigint
        );
    END IF;
END $do$;

-- From here on, a key is its bytes: 4 for an integer that fits them, 8 for any other, and 16 for a UUID.

CREATE OR REPLACE FUNCTION encoded_id_private.from_integer(key bigint)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN substr(int8send(key), CASE WHEN key BETWEEN -2147483648 AND 2147483647 THEN 5 ELSE 1 END);

CREATE OR REPLACE FUNCTION encoded_id_private.to_integer(key bytea)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN encoded_id_private.int8_at(key, 1) >> (64 - length(key) * 8);

-- Whether the key is in the form's range, and no longer than it needs to be.
CREATE OR REPLACE FUNCTION encoded_id_private.has_key(form encoded_id_private.form, key bytea)
RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
RETURN length(key) = 16 OR encoded_id_private.to_integer(key) BETWEEN (form).min_key AND (form).max_key
    AND (length(key) = 4 OR encoded_id_private.to_integer(key) NOT BETWEEN -2147483648 AND 2147483647);


-- A key of the form's type from its one spelling, or null.
CREATE OR REPLACE FUNCTION encoded_id_private.parse_key(form encoded_id_private.form, key text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
BEGIN
    IF form.max_key IS NULL THEN
        -- A regular expression would take several times as long.
        IF key LIKE '________-____-____-____-____________' AND length(replace(key, '-', '')) = 32
            AND ltrim(convert_to(key, 'SQL_ASCII'), '-0123456789abcdefABCDEF') = ''
        THEN
            RETURN decode(replace(key, '-', ''), 'hex');
        END IF;
    ELSIF key ~ '^(0|-?[1-9][0-9]{0,18})$' THEN
        IF key::numeric BETWEEN -9223372036854775808 AND 9223372036854775807 THEN
            RETURN encoded_id_private.from_integer(key::bigint);
        END IF;
    END IF;
    RETURN NULL;
END
$function$;
