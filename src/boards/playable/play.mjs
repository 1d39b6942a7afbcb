// The element <dab-board data-board="...">, on which the reader plays against a perfect opponent.
// The first half of this file is the game, and the second half is its view.

/**
 * @typedef {object} Edge
 * @property {number} x The column of the edge's middle. Dots have whole coordinates.
 * @property {number} y The row of the edge's middle.
 * @property {number[]} boxes The one or two boxes that it borders.
 *
 * @typedef {object} Grid Boxes are numbered row by row, and edges in the order of the input.
 * @property {number} rows
 * @property {number} cols
 * @property {Edge[]} edges
 * @property {number[][]} sides The four edges of each box.
 *
 * @typedef {object} Game A position. It never changes, so undo only has to keep the old ones.
 * @property {Grid} grid
 * @property {boolean[]} missing Whether each edge is still to be drawn.
 * @property {number} mover READER or OPPONENT.
 * @property {Move[]} moves
 *
 * @typedef {{player: number, edge: number, completes: number[]}} Move
 */

export const READER = 0;
export const OPPONENT = 1;

/**
 * Reads a valid input of the problem. The reader moves first.
 * @param {string} input
 * @returns {Game}
 */
export function newGame(input) {
  const [n, m, ...lines] = input.trim().split(/\s+/);
  const [rows, cols] = [Number(n), Number(m)];
  /** @type {Edge[]} */
  const edges = lines.flatMap((digits, row) =>
    [...digits].map((_, col) =>
      row <= rows
        ? { x: col + 0.5, y: row, boxes: [] }
        : { x: col, y: row - rows - 0.5, boxes: [] },
    ),
  );
  const sides = Array.from({ length: rows * cols }, (_, box) => {
    const left = (rows + 1) * cols + box + Math.floor(box / cols);
    return [box, box + cols, left, left + 1];
  });
  sides.forEach((four, box) => four.forEach((edge) => edges[edge].boxes.push(box)));
  const missing = [...lines.join("")].map((digit) => digit === "0");
  return { grid: { rows, cols, edges, sides }, missing, mover: READER, moves: [] };
}

/** @param {Game} game */
export function legalMoves(game) {
  return [...game.missing.keys()].filter((edge) => game.missing[edge]);
}

/** @param {Game} game @param {number} box */
function missingSides(game, box) {
  return game.grid.sides[box].filter((edge) => game.missing[edge]);
}

/** @param {Game} game @param {number} edge A missing edge. */
function completedBy(game, edge) {
  return game.grid.edges[edge].boxes.filter((box) => missingSides(game, box).length === 1);
}

/**
 * Returns the position after the mover draws a missing edge.
 * @param {Game} game
 * @param {number} edge
 * @returns {Game}
 */
export function play(game, edge) {
  const completes = completedBy(game, edge);
  return {
    grid: game.grid,
    missing: game.missing.map((missing, other) => missing && other !== edge),
    mover: completes.length > 0 ? game.mover : 1 - game.mover,
    moves: [...game.moves, { player: game.mover, edge, completes }],
  };
}

/** @param {Game} game @param {number} player */
export function score(game, player) {
  return game.moves.flatMap((move) => (move.player === player ? move.completes : [])).length;
}

/**
 * Finds the groups of boxes that missing edges join. A group's `openEnds` counts the boxes that
 * one move can take, and its `exits` counts the missing edges on the border.
 * @param {Game} game
 */
function components(game) {
  const found = [];
  const seen = new Set();
  for (const first of game.grid.sides.keys()) {
    if (seen.has(first) || missingSides(game, first).length === 0) continue;
    const boxes = new Set([first]);
    let [openEnds, exits] = [0, 0];
    for (const box of boxes) {
      seen.add(box);
      const sides = missingSides(game, box);
      if (sides.length === 1) openEnds += 1;
      for (const edge of sides) {
        const neighbours = game.grid.edges[edge].boxes;
        if (neighbours.length === 1) exits += 1;
        neighbours.forEach((neighbour) => boxes.add(neighbour));
      }
    }
    found.push({ size: boxes.size, openEnds, exits });
  }
  return found;
}

/**
 * Computes the margin of the player who must open one of these chains and loops. In this DP,
 * `best[i][j]` is the margin when the i largest chains and the j largest loops are left.
 * @param {number[]} chains The sizes, largest first.
 * @param {number[]} loops The sizes, largest first.
 */
function openerMargin(chains, loops) {
  const best = Array.from({ length: chains.length + 1 }, () => [0]);
  for (let i = 0; i <= chains.length; i++) {
    for (let j = 0; j <= loops.length; j++) {
      const replies = [];
      if (i > 0) replies.push(bestReply(chains[i - 1], chains[i - 1] > 2 ? 2 : 0, best[i - 1][j]));
      if (j > 0) replies.push(bestReply(loops[j - 1], 4, best[i][j - 1]));
      if (replies.length > 0) best[i][j] = 0 - Math.min(...replies);
    }
  }
  return best[chains.length][loops.length];
}

/**
 * Computes the margin of a player who is offered boxes. They take all and open the next component,
 * or they hand some back and so keep control.
 * @param {number} offered
 * @param {number} handBack How many boxes keeping control costs, or 0 if it is impossible.
 * @param {number} rest The margin of whoever opens the next component.
 */
function bestReply(offered, handBack, rest) {
  const takeAll = offered + rest;
  return handBack > 0 ? Math.max(takeAll, offered - 2 * handBack - rest) : takeAll;
}

/**
 * Computes the mover's margin over the remaining boxes under best play. Any number of components
 * may be open. The mover takes them all, or all but the end of the one that is cheapest to hand back.
 * @param {Game} game
 */
export function value(game) {
  const all = components(game).sort((a, b) => b.size - a.size);
  /** @param {number} openEnds @param {number} exits */
  const sizes = (openEnds, exits) =>
    all
      .filter((component) => component.openEnds === openEnds && component.exits === exits)
      .map((component) => component.size);
  const [openAtOneEnd, openAtBothEnds] = [sizes(1, 1), sizes(2, 0)];
  const offered = [...openAtOneEnd, ...openAtBothEnds].reduce((sum, size) => sum + size, 0);
  let handBack = 0;
  if (openAtOneEnd.some((size) => size >= 2)) handBack = 2;
  else if (openAtBothEnds.some((size) => size >= 4)) handBack = 4;
  return bestReply(offered, handBack, openerMargin(sizes(0, 2), sizes(0, 0)));
}

/**
 * Computes the reader's boxes minus the opponent's at the end, if both play perfectly from here on.
 * @param {Game} game
 */
export function outcome(game) {
  const lead = score(game, READER) - score(game, OPPONENT);
  return game.mover === READER ? lead + value(game) : lead - value(game);
}

/**
 * Plays a perfect turn. Among equally good moves it prefers one that takes a box.
 * @param {Game} game
 */
export function playBestTurn(game) {
  const [player, target] = [game.mover, outcome(game)];
  while (game.mover === player) {
    const moves = legalMoves(game);
    const captures = moves.filter((edge) => completedBy(game, edge).length > 0);
    const best = [...captures, ...moves].find((edge) => outcome(play(game, edge)) === target);
    if (best === undefined) break;
    game = play(game, best);
  }
  return game;
}

// The view. Only numbers and fixed words go into its markup.

/** The side of a box is between these, in pixels. A finger can still hit the smaller one. */
const BOX_PIXELS = { least: 32, most: 64 };

const CONTROLS = `
  <div class="dab-status" role="status"></div>
  <div class="dab-controls">
    <button type="button" name="undo">Undo</button>
    <button type="button" name="restart">Restart</button>
    <button type="button" name="best">Play my turn for me</button>
    <label><input type="checkbox" name="worth"> Show what each move is worth</label>
  </div>
  <div class="dab-grid" tabindex="0" role="application" aria-label="The board"></div>
  <div class="dab-cursor-text" aria-live="polite"></div>
  <div class="dab-help">You are Anna (A). Click or tap a dotted edge to draw it. With a keyboard,
    the arrows choose an edge, Enter draws it and U undoes. The value is your boxes minus Tamta's at
    the end, if both play perfectly from now on. A move is worth the value after it. A wide board
    scrolls sideways.</div>`;

/** @param {number} number */
function signed(number) {
  return number > 0 ? `+${number}` : `${number}`;
}

/** @param {Edge} edge @returns {number[]} The coordinates x1, y1, x2, y2 of its dots. */
function ends({ x, y }) {
  return [Math.floor(x), Math.floor(y), Math.ceil(x), Math.ceil(y)];
}

/** @param {Edge} edge @param {string} classes */
function line(edge, classes) {
  const [x1, y1, x2, y2] = ends(edge);
  return `<path class="${classes}" d="M${x1} ${y1}L${x2} ${y2}"/>`;
}

/** @param {number} x @param {number} y @param {string} text @param {string} classes */
function label(x, y, text, classes) {
  // Browsers round tiny font sizes, so the text is set large and scaled down.
  return `<text class="${classes}" transform="translate(${x} ${y}) scale(.01)">${text}</text>`;
}

/**
 * Finds the index of the first move of the opponent's latest turn.
 * @param {Game} game
 */
function startOfReply(game) {
  return game.moves.map((move) => move.player).lastIndexOf(READER) + 1;
}

/**
 * Draws all that cannot be clicked: finished boxes and drawn edges.
 * @param {Game} game
 */
function drawnParts(game) {
  const { cols, edges, sides } = game.grid;
  const boxes = [...sides.keys()].filter((box) => missingSides(game, box).length === 0);
  const owners = new Map(game.moves.flatMap((move) => move.completes.map((box) => [box, move])));
  const squares = boxes.map((box) => {
    const [x, y, player] = [box % cols, Math.floor(box / cols), owners.get(box)?.player];
    const classes = player === undefined ? "dab-finished" : `dab-box dab-player${player}`;
    const letter = player === undefined ? "" : label(x + 0.5, y + 0.5, "AT"[player], classes);
    return `<rect class="${classes}" x="${x}" y="${y}" width="1" height="1"/>${letter}`;
  });
  const walls = edges.flatMap((edge, index) => (game.missing[index] ? [] : line(edge, "dab-wall")));
  const reply = startOfReply(game);
  const moves = game.moves.map(({ edge, player }, index) =>
    line(edges[edge], `dab-move dab-player${player} ${index >= reply ? "dab-latest" : ""}`),
  );
  return [...squares, ...walls, ...moves].join("");
}

/**
 * Draws a missing edge inside the diamond that takes its clicks.
 * @param {Game} game
 * @param {number} index
 * @param {number | null} best The worth of the best move, or null if worths are not shown.
 */
function missingEdge(game, index, best) {
  const edge = game.grid.edges[index];
  const worth = best === null ? null : outcome(play(game, index));
  const classes = worth === best ? "dab-worth dab-best" : "dab-worth";
  return `<g data-edge="${index}">
    <path class="dab-target" d="M${edge.x - 0.5} ${edge.y}l.5 -.5 .5 .5 -.5 .5z"/>
    ${line(edge, "dab-missing")}${worth === null ? "" : label(edge.x, edge.y, signed(worth), classes)}</g>`;
}

/** @param {Game} game @param {boolean} showWorth */
function picture(game, showWorth) {
  const [width, height] = [game.grid.cols + 1, game.grid.rows + 1];
  const dots = Array.from(
    { length: width * height },
    (_, dot) => `M${dot % width} ${Math.floor(dot / width)}h0`,
  );
  const best = showWorth ? outcome(game) : null;
  const missing = legalMoves(game).map((edge) => missingEdge(game, edge, best));
  const size = `min-width: ${width * BOX_PIXELS.least}px; max-width: ${width * BOX_PIXELS.most}px`;
  return `<svg viewBox="-.5 -.5 ${width} ${height}" style="${size}" aria-hidden="true">
    ${drawnParts(game)}${missing.join("")}<path class="dab-dots" d="${dots.join("")}"/></svg>`;
}

/** @param {Game} game @param {Game} start */
function statusText(game, start) {
  const [now, best] = [outcome(game), outcome(start)];
  const taken = game.moves.slice(startOfReply(game)).flatMap((move) => move.completes).length;
  const turn = legalMoves(game).length > 0 ? "Your move." : "The game is over.";
  return `<b>You ${score(game, READER)}, Tamta ${score(game, OPPONENT)}.</b><br>
    Value for you: <b>${signed(now)}</b>${now < best ? ` (best: ${signed(best)})` : ""}.<br>
    ${taken > 0 ? `Tamta took ${taken}.` : ""} ${turn}`;
}

/**
 * Finds the missing edge to which an arrow key leads. Left and right follow the reading order, so
 * that they reach every edge. Up and down go to the nearest edge in that direction.
 * @param {Game} game @param {number} from @param {string} key
 */
function edgeTowards(game, from, key) {
  const { edges } = game.grid;
  const moves = legalMoves(game).sort((a, b) => edges[a].y - edges[b].y || a - b);
  if (key === "ArrowLeft") return moves[moves.indexOf(from) - 1] ?? from;
  if (key === "ArrowRight") return moves[moves.indexOf(from) + 1] ?? from;
  const direction = key === "ArrowDown" ? 1 : -1;
  const ahead = moves.filter((edge) => (edges[edge].y - edges[from].y) * direction > 0);
  return nearest(game.grid, ahead, from);
}

/** @param {Grid} grid @param {number[]} candidates @param {number} from */
function nearest({ edges }, candidates, from) {
  /** @param {number} edge */
  const distance = (edge) =>
    Math.hypot(edges[edge].x - edges[from].x, edges[edge].y - edges[from].y);
  return [...candidates].sort((a, b) => distance(a) - distance(b))[0] ?? from;
}

/** One board on the page, with its controls. */
class BoardView {
  /** @param {HTMLElement} root */
  constructor(root) {
    root.innerHTML = CONTROLS;
    this.root = root;
    /** The position before each of the reader's moves, and the current one last. */
    this.history = [newGame(root.dataset.board ?? "")];
    /** The edge that the keyboard has chosen. */
    this.cursor = 0;
    this.part("[name=undo]").onclick = () => this.keep(this.history.length - 1);
    this.part("[name=restart]").onclick = () => this.keep(1);
    this.part("[name=best]").onclick = () => this.advance(playBestTurn(this.game));
    this.part("[name=worth]").onchange = () => this.render();
    this.part(".dab-grid").onkeydown = (event) => this.onKey(event);
    this.part(".dab-grid").onclick = ({ target }) => {
      const edge = target instanceof Element && target.closest("[data-edge]");
      if (edge) this.draw(Number(edge.getAttribute("data-edge")));
    };
    this.render();
  }

  get game() {
    return this.history[this.history.length - 1];
  }

  /** @param {string} selector */
  part(selector) {
    return /** @type {HTMLElement} */ (this.root.querySelector(selector));
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") {
      this.draw(this.cursor);
    } else if (event.key.toLowerCase() === "u") {
      this.keep(this.history.length - 1);
    } else if (event.key.startsWith("Arrow")) {
      this.moveCursor(edgeTowards(this.game, this.cursor, event.key));
    } else {
      return;
    }
    event.preventDefault();
    this.root.querySelector(".dab-cursor")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {number} edge */
  draw(edge) {
    this.cursor = edge;
    if (this.game.missing[edge]) this.advance(play(this.game, edge));
  }

  /**
   * Goes on to a position after the reader's move, and lets the opponent reply.
   * @param {Game} game
   */
  advance(game) {
    this.history.push(game.mover === OPPONENT ? playBestTurn(game) : game);
    this.render();
    this.scrollToReply();
  }

  /** Scrolls a wide board sideways if the opponent's last edge is out of sight. */
  scrollToReply() {
    const grid = this.part(".dab-grid");
    const edge = [...grid.querySelectorAll(".dab-latest")].pop()?.getBoundingClientRect();
    const visible = grid.getBoundingClientRect();
    if (edge && (edge.left < visible.left || edge.right > visible.right)) {
      grid.scrollLeft += edge.left - (visible.left + visible.right) / 2;
    }
  }

  /**
   * Goes back until this many positions are left.
   * @param {number} count
   */
  keep(count) {
    this.history.length = Math.max(count, 1);
    this.render();
  }

  /** @param {number} edge */
  moveCursor(edge) {
    this.cursor = edge;
    this.root.querySelector(".dab-cursor")?.classList.remove("dab-cursor");
    const element = this.root.querySelector(`[data-edge="${edge}"]`);
    element?.classList.add("dab-cursor");
    const [x1, y1, x2, y2] = ends(this.game.grid.edges[edge]);
    const text = element && `Edge (${y1}, ${x1}) to (${y2}, ${x2}) ${element.textContent}`;
    this.part(".dab-cursor-text").textContent = text;
  }

  render() {
    const { game } = this;
    const moves = legalMoves(game);
    this.part(".dab-status").innerHTML = statusText(game, this.history[0]);
    this.part(".dab-grid").innerHTML = picture(game, this.part("[name=worth]").matches(":checked"));
    this.part("[name=undo]").toggleAttribute("disabled", this.history.length === 1);
    this.part("[name=restart]").toggleAttribute("disabled", this.history.length === 1);
    this.part("[name=best]").toggleAttribute("disabled", moves.length === 0);
    this.moveCursor(nearest(game.grid, moves, this.cursor));
  }
}

/**
 * Starts a board, or shows a button that starts it if it is folded.
 * @param {HTMLElement} root
 */
function mount(root) {
  if (!root.hasAttribute("data-folded")) {
    new BoardView(root);
    return;
  }
  const button = Object.assign(document.createElement("button"), { type: "button" });
  button.textContent = "Play this board";
  button.onclick = () => new BoardView(root).part(".dab-grid").focus();
  root.replaceChildren(button);
}

// The tests import the game into Node, which has no document.
if (typeof document !== "undefined") {
  document
    .querySelectorAll("dab-board")
    .forEach((root) => mount(/** @type {HTMLElement} */ (root)));
}
