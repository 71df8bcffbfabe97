// The operator's page. model/ is the copy of the schedule, net/ keeps it current, actions/ is what an
// operator can do, forms/ turns what is typed into events, draw/ paints the canvas, and ui/ is everything else in sight.

import { showAddressed, startOver } from "./actions/choose.js";
import { tryProposalAgain } from "./actions/propose.js";
import { readAddress, writeAddress } from "./address.js";
import { paintWith, refreshSoon } from "./frame.js";
import { relink, startLink } from "./net/link.js";
import { known, view } from "./state.js";
import { showChanges, startChanges } from "./ui/changes.js";
import { arrangeChart, drawChart, startChart } from "./ui/chart.js";
import { showComposer, startComposer } from "./ui/composer.js";
import { showDayList, startDayList } from "./ui/daylist.js";
import { showHeader, startHeader } from "./ui/header.js";
import { showJobPane, startJobPane } from "./ui/job.js";
import { startKeys } from "./ui/keys.js";
import { startLabels } from "./ui/labels.js";
import { showLegend, startLegend } from "./ui/legend.js";
import { startLoader } from "./ui/loader.js";
import { startPointer } from "./ui/pointer.js";
import { startSearch } from "./ui/search.js";
import { showSidebar, startSidebar } from "./ui/sidebar.js";
import { startTheme } from "./ui/theme.js";
import { showTools, startTools } from "./ui/tools.js";

let drawn = false;

paintWith({
  panels() {
    showHeader();
    if (!known.board) return;
    for (const show of [showTools, showComposer, showJobPane, showChanges, showSidebar, showLegend, showDayList, arrangeChart])
      show(known.board);
  },
  canvas() {
    writeAddress();
    if (!known.board) return;
    drawChart(known.board);
    if (!drawn) performance.mark("first-draw");
    drawn = true;
  },
});

addEventListener("hashchange", () => {
  const { schedule, paused } = view;
  readAddress();
  if (view.schedule !== schedule || !known.board) return startOver();
  if (view.paused !== paused) relink();
  showAddressed(known.board);
});

startLink({ opened: showAddressed, advanced: tryProposalAgain });
startTheme();
startHeader();
startSearch();
startChart();
startLabels();
startPointer();
startSidebar();
startChanges();
startComposer();
startTools();
startLegend();
startDayList();
startLoader();
startJobPane();
startKeys();

// A wall clock moves the now line with no word from the daemon.
setInterval(() => known.board?.manual === false && refreshSoon(), 1000);
