-- Written by `encoded-id sql`. To add an entity, run it again for all of them.

CREATE OR REPLACE FUNCTION encode_id(entity text, key bigint, padded boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $function$
DECLARE
    -- The mask, the least key, the greatest key, and 1 if ids are always padded.
    form bigint[] := CASE entity
        -- emitted
    END;
    bytes bytea := int8send(key # form[1]);
BEGIN
    IF form IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity);
    END IF;
    IF key NOT BETWEEN form[2] AND form[3] THEN
        RAISE numeric_value_out_of_range USING MESSAGE = format('no %s id: the key is out of range', entity);
    END IF;
    IF key BETWEEN -2147483648 AND 2147483647 THEN
        bytes := substr(bytes, 5);
    END IF;
    RETURN translate(encode(bytes, 'base64'), '+/=', CASE WHEN padded OR form[4] = 1 THEN '-_=' ELSE '-_' END);
END
$function$;

CREATE OR REPLACE FUNCTION decode_id(entity text, id text)
RETURNS bigint LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $function$
DECLARE
    -- For each form: the mask or, for raw keys, null; the least key; and the greatest key.
    forms bigint[] := CASE entity
        -- read
    END;
    form bigint[];
    body text := translate(id, '-_=', '+/');
    key numeric;
BEGIN
    IF forms IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity);
    END IF;
    FOREACH form SLICE 1 IN ARRAY forms LOOP
        key := NULL;
        IF form[1] IS NULL THEN
            IF id COLLATE "C" ~ '^(0|-?[1-9][0-9]{0,18})$' THEN
                key := id::numeric;
            END IF;
        ELSIF id COLLATE "C" ~ '^[A-Za-z0-9_-]{5}[AQgw](==)?$' THEN
            key := (('x' || encode(decode(body || '==', 'base64'), 'hex'))::bit(32)::bigint # form[1])::bit(32)::integer;
        ELSIF id COLLATE "C" ~ '^[A-Za-z0-9_-]{10}[AEIMQUYcgkosw048]=?$' THEN
            key := ('x' || encode(decode(body || '=', 'base64'), 'hex'))::bit(64)::bigint # form[1];
            CONTINUE WHEN key BETWEEN -2147483648 AND 2147483647;
        END IF;
        IF key BETWEEN form[2] AND form[3] THEN
            RETURN key;
        END IF;
    END LOOP;
    RAISE invalid_text_representation USING MESSAGE = format('invalid %s id', entity),
        HINT = 'An id is 6 or 11 characters of base64url, with no spaces around it, for a key in range.';
END
$function$;
