import { ricker, toFrequencyData, waveletSpectrum } from "@ewald/acquisition";
import { inlineExecutor } from "@ewald/executor";
import { readModel, readRecording } from "@ewald/formats";
import { openFile } from "@ewald/formats/node";
import { relativeError, sharedData, testWithData } from "@ewald/testing";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSurveyModelling } from "../src/index.ts";

const open = (name) => openFile(sharedData(`surveys/marmousi_${name}`));

testWithData("Deepwave's Marmousi shots are matched with no rescaling: to 0.1%, and to 1.5% with density", async () => {
  const [velocity, density] = ["velocity", "density"].map(
    (property) => readModel(open(`true_${property}.rsf`), { property }).field,
  );
  const { grid } = velocity;
  // Damping makes up for the end of the record.
  const frequency = { frequency: 10, damping: 2 };
  for (const kind of ["constant", "variable"]) {
    const { recording } = readRecording(open(`shot_${kind}_density.sgy`));
    const { survey, time } = recording;
    const modelling = await createSurveyModelling({
      executor: inlineExecutor(),
      grid,
      survey,
      frequency,
      velocityRange: [1500, 5500],
    });
    const { data } = await modelling.forward({
      grid,
      velocity: velocity.data,
      density: kind === "variable" ? density.data : undefined,
    });
    const [re, im] = waveletSpectrum(ricker({ peakFrequency: 10, delay: 0.15, dt: time.dt }), frequency);
    const predicted = data.values[0].map((value, i, all) => value * re + (i % 2 ? all[i - 1] : -all[i + 1]) * im);
    const { source, receivers } = survey[0];
    const beyondNearField = (values) => values.filter((_, i) => Math.abs(receivers[i >> 1].x - source.x) > 50);
    const error = relativeError(
      beyondNearField(predicted),
      beyondNearField(toFrequencyData(recording, [frequency])[0].values[0]),
    );
    assert.ok(error < (kind === "constant" ? 0.001 : 0.015), `${kind}: ${error}`);
  }
});

test.run();
