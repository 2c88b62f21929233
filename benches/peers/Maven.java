// Times maven-artifact on a list and a range, for benches/table. The last of three rounds counts.

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.artifact.versioning.DefaultArtifactVersion;
import org.apache.maven.artifact.versioning.VersionRange;

class Maven {
    public static void main(String[] arguments) throws Exception {
        List<String> lines = Files.readAllLines(Path.of(arguments[0]));
        VersionRange range = VersionRange.createFromVersionSpec(arguments[1]);
        long count = 0;
        long start = 0;
        for (int round = 0; round < 3; round++) {
            start = System.nanoTime();
            count = lines.stream().filter(line -> range.containsVersion(new DefaultArtifactVersion(line))).count();
        }
        System.out.println(count + " " + (double) (System.nanoTime() - start) / lines.size());
    }
}
