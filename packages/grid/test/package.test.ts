import { testPackage } from "@ewald/testing";
import { test } from "uvu";

testPackage(import.meta.url, {
  index:
    "InputError addAtPoint airTerm densityAt fillAir gardnerRule groundOf surfaceOn verticalPoints boundaryOf demand largestChange mapModel parameterNames parameterTable perturbModel builtInModel checkModel createField createGrid createModelResampler createResampler foldPadding isInputError litError padField padGrid range regrid resample resampleModel sameGrid smooth smoothModel valueAt view".split(
      " ",
    ),
});
test.run();
