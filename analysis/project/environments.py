"""Globals that test runners, bundlers and lesser hosts supply, under ESLint's names for them.

The lists here have the best known of them. The package `globals` adds the rest where an environment applies.
"""

import re
from functools import cache
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.globals.published import published_environments


def name_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SUITES: Final = "describe it beforeEach afterEach"
_WORKER: Final = """self postMessage importScripts onmessage onmessageerror onerror onconnect close
    addEventListener removeEventListener WorkerGlobalScope DedicatedWorkerGlobalScope
    SharedWorkerGlobalScope FileReaderSync"""

ENVIRONMENTS: Final = {
    "suites": name_set(f"{_SUITES} beforeAll afterAll expect jest jasmine vi cy Cypress QUnit"),
    "mocha": name_set(
        f"""{_SUITES} before after context specify xdescribe xit xcontext xspecify suite test setup teardown
        suiteSetup suiteTeardown mocha run"""
    ),
    "jest": name_set(f"{_SUITES} beforeAll afterAll test expect jest fit fdescribe xit xtest xdescribe"),
    "vitest": name_set(
        f"""{_SUITES} beforeAll afterAll test suite expect assert chai vi vitest expectTypeOf assertType
        onTestFailed onTestFinished"""
    ),
    "jasmine": name_set(
        f"""{_SUITES} beforeAll afterAll expect expectAsync jasmine spyOn spyOnProperty spyOnAllFunctions
        fail pending fit fdescribe xit xdescribe runs waits waitsFor"""
    ),
    "qunit": name_set(
        """QUnit test asyncTest module expect ok notOk equal notEqual deepEqual notDeepEqual strictEqual
        notStrictEqual propEqual throws raises start stop"""
    ),
    "cypress": name_set(f"{_SUITES} before after context specify cy Cypress expect assert"),
    "chai": name_set("chai expect assert should"),
    "sinon": name_set("sinon"),
    "protractor": name_set("browser element by By protractor $ $$"),
    "webdriverio": name_set("browser driver expect $ $$"),
    "puppeteer": name_set("page browser context jestPuppeteer"),
    "detox": name_set("device element by waitFor expect"),
    "worker": name_set(_WORKER),
    "serviceworker": name_set(
        f"""{_WORKER} clients registration skipWaiting caches oninstall onactivate onfetch onpush Client
        Clients WindowClient FetchEvent ExtendableEvent PushEvent ServiceWorkerGlobalScope workbox"""
    ),
    "worklet": name_set(
        "AudioWorkletProcessor registerProcessor sampleRate currentFrame currentTime registerPaint"
    ),
    "amd": name_set("define require requirejs"),
    "commonjs": name_set("require module exports global"),
    "jquery": name_set("$ jQuery"),
    "prototypejs": name_set("$ $$ $A $F $H $R $w Ajax Class Prototype"),
    "webextensions": name_set("chrome browser opr"),
    "greasemonkey": name_set(
        """GM GM_info GM_getValue GM_setValue GM_deleteValue GM_listValues GM_addStyle GM_openInTab
        GM_xmlhttpRequest GM_registerMenuCommand GM_setClipboard GM_notification unsafeWindow"""
    ),
    "meteor": name_set("Meteor Mongo Npm Package Template Tracker Session Accounts Assets check Match"),
    "mongo": name_set("db rs sh ObjectId ISODate NumberLong NumberInt Mongo print printjson"),
    "phantomjs": name_set("phantom WebPage"),
    "nashorn": name_set("Java JavaImporter Packages java javax print load quit exit"),
    "rhino": name_set("Packages java importClass importPackage print load quit readFile"),
    "wsh": name_set("ActiveXObject attachEvent detachEvent CollectGarbage WScript Enumerator VBArray"),
    "angular": name_set("angular"),
    "angular-mocks": name_set("inject module angular"),
    "testcafe": name_set("fixture test"),
    "hexo": name_set("hexo"),
    "strapi": name_set("strapi"),
    "adonis": name_set("use make"),
    "sails": name_set("sails _ async"),
    "zx": name_set("$ cd argv chalk echo fs glob os path question sleep spinner within which"),
    "devel": name_set("alert confirm prompt"),
}

BUNDLER_CONSTANTS: Final = name_set(
    """__DEV__ __PROD__ __TEST__ __DEBUG__ __VERSION__ __BROWSER__ __SERVER__ __CLIENT__ __webpack_require__
    __webpack_public_path__ __webpack_nonce__ __webpack_hash__ __non_webpack_require__ __resourceQuery"""
)

RUNNERS: Final = {
    **{name: name for name in name_set("mocha jest vitest jasmine qunit cypress chai sinon protractor")},
    "detox": "detox",
    "testcafe": "testcafe",
    "angular-mocks": "angular-mocks",
    "ember-cli": "embertest",
    "jasmine-core": "jasmine",
    "jasmine-node": "jasmine",
    "karma-jasmine": "jasmine",
    "karma-mocha": "mocha",
    "qunitjs": "qunit",
    "react-scripts": "jest",
    "jest-expo": "jest",
    "jest-puppeteer": "puppeteer",
    "@wdio/cli": "webdriverio",
}
"""The environment that each package gives to tests."""

FRAMEWORKS: Final = {
    **{name: name for name in name_set("angular jquery hexo strapi sails svelte webpack react-native")},
    "@strapi/strapi": "strapi",
    "@adonisjs/fold": "adonis",
    "@rspack/core": "rspack",
    "meteor-node-stubs": "meteor",
    "zx": "zx",
}
"""The environment that each package gives to all of an application."""

_COMMONLY_SUPPLIED: Final = (
    frozenset([name for key, names in ENVIRONMENTS.items() if key not in ("zx", "adonis") for name in names])
    | BUNDLER_CONSTANTS
    | name_set(
        """_ Deno Bun System Components XDomainRequest opera safari cordova angular Backbone ko Vue React
        ReactDOM d3 THREE moment Handlebars google ga gtag dataLayer wx read readline readbuffer gc gapi fbq
        grecaptcha _gaq _paq"""
    )
)
# The global object is an object, so these can be used bare.
INHERITED: Final = name_set(
    """hasOwnProperty isPrototypeOf propertyIsEnumerable toString toLocaleString valueOf __proto__
    __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__"""
)
_VENDOR_PREFIX: Final = lazy_pattern(r"(?:webkit|WebKit|moz|Moz|ms|MS)[A-Z][A-Za-z]{4}")

EXTENDS_BUILTINS: Final = lazy_pattern(r"\b(?:ember|prototype|mootools|sugar|date-?js|should)\b", re.I)
"""The address of a library that adds methods to strings, arrays or functions."""

ADDED_TO_BUILTINS: Final = {
    "ember-source": name_set(
        """addObject addObjects any clear compact filterBy findBy firstObject get getEach insertAt invoke
        isAny isEvery lastObject mapBy objectAt objectsAt popObject pushObject pushObjects reject rejectBy
        removeAt removeObject removeObjects reverseObjects set setEach setObjects shiftObject sortBy toArray
        uniq uniqBy unshiftObject unshiftObjects without camelize capitalize classify dasherize decamelize
        htmlSafe underscore observes on property"""
    ),
    "should": name_set("should"),
    "chai": name_set("should"),
    "must": name_set("must"),
    "colors": name_set("black red green yellow blue magenta cyan white gray grey bold dim italic underline"),
}
"""The packages that give every object, array or string more members, as in `total.should.equal(3)`."""

MANY_GLOBALS: Final = lazy_pattern(r"\b(?:p5|q5|processing|paper|kaboom|kaplay|mootools|prototype)\b", re.I)
"""The address of a library that has a global for each of its functions and settings, such as `width`."""


@cache
def names_of_environment(environment: str) -> frozenset[str]:
    """Without what a browser or Node has too: whether `name` or `event` exists depends on the host."""
    published = published_environments()
    names = published.get(environment, frozenset())
    for host in ("browser", "node"):
        names -= published.get(host, frozenset())
    return names | ENVIRONMENTS.get(environment, frozenset())


def is_commonly_supplied(name: str) -> bool:
    """By some host, runner or script tag."""
    return name in _COMMONLY_SUPPLIED


def is_given_by_host(name: str, hosts: frozenset[str]) -> bool:
    """For a name that the typings lack. A plain word, as the experimental `model`, is more likely a slip."""
    if "browser" in hosts and _VENDOR_PREFIX.match(name):
        return True
    published = published_environments()
    return not name.islower() and any(name in published.get(host, frozenset()) for host in hosts)
