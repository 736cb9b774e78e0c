import java.io.FileInputStream;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;

/** Prints "file, tab, verdict" once for each profile that a file passes and each rule it breaks. */
public class CheckPdf {
  public static void main(String[] files) throws Exception {
    VeraGreenfieldFoundryProvider.initialise();
    var foundry = Foundries.defaultInstance();
    for (String file : files) {
      for (String profile : new String[] {"3a", "ua1"}) {
        var flavour = PDFAFlavour.byFlavourId(profile);
        try (var in = new FileInputStream(file); var parser = foundry.createParser(in, flavour)) {
          var result = foundry.createValidator(flavour, false).validate(parser);
          System.out.println(file + "\t" + (result.isCompliant() ? "PASS " : "FAIL ") + profile);
          for (var failure : result.getTestAssertions()) {
            var rule = failure.getRuleId().getClause() + " " + failure.getMessage();
            System.out.println(file + "\t" + profile + " " + rule.replaceAll("\\s+", " "));
          }
        }
      }
    }
  }
}
