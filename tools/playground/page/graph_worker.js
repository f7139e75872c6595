// A worker that has Graphviz draw graphs as SVG.
import {instance} from '@viz-js/viz';

const graphviz = instance();

addEventListener('message', async ({data}) => {
  try {
    // This Graphviz has no fonts to measure, but knows the widths of Courier.
    const graph = data.replaceAll('fontname="monospace"', 'fontname="Courier"');
    postMessage({answer: (await graphviz).renderString(graph, {format: 'svg'})});
  } catch (error) {
    postMessage({failure: `Graphviz failed: ${error}`});
  }
});
