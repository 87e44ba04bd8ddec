// Messages with the default values that the server writes out, for what the page makes itself.

/** @type {Eda.Mode} */
export const blankMode = { id: "", name: "", duration: 0, demands: [], skillNeeds: [], fixedCost: 0, elapsed: false };

/** @type {Eda.Demand} */
export const blankDemand = { resourceId: "", amount: 0, overbooked: 0, annotations: {} };

/** @type {Eda.Pin} */
export const blankPin = { mode: "", assignees: [], startDate: "" };

/** @type {Eda.Progress} */
export const blankProgress = {
  actualStartDate: "",
  actualFinishDate: "",
  resume: 0,
  resumeDate: "",
  overridesLinks: false,
};

/** @type {Eda.Link} */
export const blankLink = {
  predecessor: "",
  successor: "",
  type: "LINK_TYPE_FINISH_START",
  lag: 0,
  elapsed: false,
  annotations: {},
};

/** @type {Eda.Activity} */
export const blankActivity = {
  id: "",
  name: "",
  modes: [],
  projectId: "",
  earliestStart: 0,
  earliestStartDate: "",
  deadlineDate: "",
  dueDate: "",
  mayPause: false,
  calendarId: "",
  ignoreResourceCalendars: false,
  parentId: "",
  annotations: {},
};

/** @type {Eda.Resource} */
export const blankResource = {
  id: "",
  name: "",
  kind: "RESOURCE_KIND_RENEWABLE",
  windows: [],
  pricePerUnit: 0,
  pricePerUnitPeriod: 0,
  skills: [],
  projectId: "",
  calendarId: "",
  extraUnits: 0,
  extraPricePerUnitPeriod: 0,
  annotations: {},
};

/** @type {Eda.Window} */
export const blankWindow = {
  start: 0,
  capacity: 0,
  repeatEvery: 0,
  occurrences: 0,
  startDate: "",
  endDate: "",
  repeatEveryDays: 0,
};

/** @type {Eda.NamedCalendar} */
export const blankCalendar = {
  id: "",
  name: "",
  baseId: "",
  standalone: false,
  week: [],
  daysOff: [],
  specialDays: [],
  annotations: {},
};
