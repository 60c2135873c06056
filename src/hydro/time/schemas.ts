import { checkedText, parsedText } from '../../errors/validate.ts';
import { parseDuration, parseStep } from './duration.ts';
import { parseTime } from './iso.ts';
import { parseZone } from './zone.ts';

// Each comes twice. Requests want the value; definitions keep the text, and are stored as JSON.

const A_TIME = 'a time with its offset, such as 2024-03-01T06:00:00Z';
export const Time = parsedText(parseTime, A_TIME);
export const TimeText = checkedText(parseTime, A_TIME);

const A_ZONE = 'a time zone. Use an IANA name such as Europe/Lisbon, or an offset such as -08:00';
export const TimeZone = parsedText(parseZone, A_ZONE);
export const TimeZoneText = checkedText(parseZone, A_ZONE);

const A_STEP = 'a time step. Use an ISO 8601 duration such as PT10M, PT1H, P1D or P1M';
export const Step = parsedText(parseStep, A_STEP);
export const StepText = checkedText(parseStep, A_STEP);

const A_DURATION = 'an ISO 8601 duration, such as PT9H or P2D';
export const Offset = parsedText(parseDuration, A_DURATION);
export const OffsetText = checkedText(parseDuration, A_DURATION);
