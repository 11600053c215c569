-- Written by `encoded-id sql`. To add an entity, run it again with all the names.

CREATE OR REPLACE FUNCTION encode_id(entity text, key bigint, padded boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $function$
DECLARE
    mask bigint := CASE entity
        -- names
    END;
    bytes bytea := int8send(key # mask);
BEGIN
    IF mask IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity);
    END IF;
    IF key BETWEEN -2147483648 AND 2147483647 THEN
        bytes := substr(bytes, 5);
    END IF;
    RETURN translate(encode(bytes, 'base64'), '+/=', CASE WHEN padded THEN '-_=' ELSE '-_' END);
END
$function$;

CREATE OR REPLACE FUNCTION decode_id(entity text, id text)
RETURNS bigint LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $function$
DECLARE
    mask bigint := CASE entity
        -- names
    END;
    body text := translate(id, '-_=', '+/');
    key bigint;
BEGIN
    IF mask IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity);
    END IF;
    IF id COLLATE "C" ~ '^[A-Za-z0-9_-]{5}[AQgw](==)?$' THEN
        key := ('x' || encode(decode(body || '==', 'base64'), 'hex'))::bit(32)::bigint;
        RETURN (key # mask)::bit(32)::integer;
    END IF;
    IF id COLLATE "C" ~ '^[A-Za-z0-9_-]{10}[AEIMQUYcgkosw048]=?$' THEN
        key := ('x' || encode(decode(body || '=', 'base64'), 'hex'))::bit(64)::bigint # mask;
        IF key NOT BETWEEN -2147483648 AND 2147483647 THEN
            RETURN key;
        END IF;
    END IF;
    RAISE invalid_text_representation USING MESSAGE = format('invalid %s id', entity),
        HINT = 'An id is 6 or 11 characters of base64url, with no spaces around it.';
END
$function$;
