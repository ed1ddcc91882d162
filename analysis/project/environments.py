"""Globals that test runners, bundlers and lesser hosts supply, under ESLint's names for them."""

from typing import Final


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
    "devel": name_set("alert confirm prompt"),
}

BUNDLER_CONSTANTS: Final = name_set(
    """__DEV__ __PROD__ __TEST__ __DEBUG__ __VERSION__ __BROWSER__ __SERVER__ __CLIENT__ __webpack_require__
    __webpack_public_path__ __webpack_nonce__ __webpack_hash__ __non_webpack_require__ __resourceQuery"""
)

RUNNERS: Final = {
    **{name: name for name in name_set("mocha jest vitest jasmine qunit cypress chai sinon protractor")},
    "detox": "detox",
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

MAYBE_SUPPLIED: Final = (
    frozenset([name for names in ENVIRONMENTS.values() for name in names])
    | BUNDLER_CONSTANTS
    | name_set(
        """_ Deno Bun System Components XDomainRequest opera safari cordova angular Backbone ko Vue React
        ReactDOM d3 THREE moment Handlebars google ga gtag dataLayer wx read readline readbuffer gc"""
    )
)
"""Names that some host, runner or script tag commonly supplies."""
