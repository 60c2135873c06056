"""Reads Forebay with OWSLib, and prints what it found as JSON. Arguments: address, token."""

import json
import math
import sys

from owslib.etree import etree
from owslib.sos import SensorObservationService
from owslib.swe.observation.sos200 import SOSGetObservationResponse
from owslib.swe.observation.waterml2 import MeasurementTimeseriesObservation
from owslib.util import ServiceException, openURL

WATERML = 'http://www.opengis.net/waterml/2.0'
PROCESS = WATERML + '/observationProcess'
BEGIN, END = '1990-01-01T00:00:00Z', '2100-01-01T00:00:00Z'
INFLOW = {'offerings': ['default'], 'observedProperties': ['balance.inflow']}

base, token = sys.argv[1:]
login = {'username': 'owslib', 'password': token}


def fetch(client, **query):
    """For the operations that OWSLib has no call for, or that a door does not list."""
    query = {'service': 'SOS', 'version': '2.0.0', **query}
    return openURL(client.url, query, 'Get', **login).read()


def identifiers(xml):
    return [element.text for element in etree.fromstring(xml).iter('{*}identifier')]


def series(observation):
    result = observation.get_result()
    return {
        'ids': [observation.featureOfInterest, observation.observedProperty, observation.procedure],
        'unit': result.defaultTVPMetadata.uom,
        'points': [
            [round(point.datetime.timestamp() * 1000), None if math.isnan(point.value) else point.value]
            for point in result
        ],
    }


def refusal(client, **query):
    try:
        client.get_observation(**INFLOW, **query)
    except ServiceException as error:
        return str(error)


def read_sos():
    client = SensorObservationService(base + '/sos', version='2.0.0', **login)
    xml = client.get_observation(
        **INFLOW,
        featureOfInterest='shasta',
        eventTime=f'om:phenomenonTime,{BEGIN}/{END}',
        responseFormat=WATERML,
    )
    offering = client['default']
    parameters = client.get_operation_by_name('GetObservation').parameters
    return {
        'title': client.identification.title,
        'listed': parameters['featureOfInterest']['values'],
        'features': identifiers(fetch(client, request='GetFeatureOfInterest')),
        'sensor': identifiers(client.describe_sensor(procedure='default', outputFormat=PROCESS)),
        'series': [series(each) for each in SOSGetObservationResponse(etree.fromstring(xml))],
        'refusal': refusal(client, featureOfInterest='shast'),
        'offering': {
            'box': offering.bbox,
            'properties': offering.observed_properties,
            'end': round(offering.end_position.timestamp() * 1000),
        },
    }


def read_fews():
    client = SensorObservationService(base + '/WaterMlService/waterml', version='2.0.0', **login)
    xml = client.get_observation(**INFLOW, featureId='shasta', beginPosition=BEGIN, endPosition=END)
    observations = etree.fromstring(xml).iter('{*}OM_Observation')
    sensor = fetch(
        client, request='DescribeSensor', procedure='default', procedureDescriptionFormat=PROCESS
    )
    return {
        'title': client.identification.title,
        'listed': client.get_operation_by_name('GetObservation').parameters['featureId']['values'],
        'features': identifiers(fetch(client, request='GetFeature')),
        'sensor': identifiers(sensor),
        'series': [series(MeasurementTimeseriesObservation(each)) for each in observations],
        'refusal': refusal(client, featureId='shast'),
    }


json.dump({'sos': read_sos(), 'fews': read_fews()}, sys.stdout)
