// A blind test between two entries. The number of trials is fixed first, and the score is kept back until the end,
// since stopping on a lucky run would make guessing look like hearing.
class AbxTest {
  constructor(a, b, trials) {
    this.a = a;
    this.b = b;
    this.trials = trials;
    this.answered = 0;
    this.correct = 0;
    this.draw();
  }

  get finished() {
    return this.answered === this.trials;
  }

  // The chance of at least this many right answers from tossing a coin.
  get chance() {
    let ways = 1;
    let total = 0;
    for (let wrong = 0; wrong <= this.answered - this.correct; wrong++) {
      total += ways;
      ways *= (this.answered - wrong) / (wrong + 1);
    }
    return total / 2 ** this.answered;
  }

  draw() {
    this.x = crypto.getRandomValues(new Uint8Array(1))[0] < 128 ? this.a : this.b;
  }

  answer(entry) {
    this.answered++;
    if (entry === this.x) this.correct++;
    this.draw();
  }
}

