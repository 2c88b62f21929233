// An adapter for maven-artifact, which also needs commons-lang3 and Gson.

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.apache.maven.artifact.versioning.DefaultArtifactVersion;
import org.apache.maven.artifact.versioning.InvalidVersionSpecificationException;
import org.apache.maven.artifact.versioning.VersionRange;

class Adapter {
    static class Request {
        String dialect;
        String constraint;
        List<String> versions;
        List<String> options = List.of();
    }

    static Map<String, Object> answer(Request request) {
        if (!request.dialect.equals("maven") || !request.options.stream().allMatch("bug-compatible"::equals)) {
            return Map.of("unsupported", true);
        }
        try {
            VersionRange range = VersionRange.createFromVersionSpec(request.constraint);
            StringBuilder marks = new StringBuilder();
            for (String version : request.versions) {
                marks.append(range.containsVersion(new DefaultArtifactVersion(version)) ? '1' : '0');
            }
            return Map.of("valid", true, "matches", marks.toString());
        } catch (InvalidVersionSpecificationException error) {
            return Map.of("valid", false, "error", error.getMessage());
        }
    }

    public static void main(String[] arguments) {
        Gson gson = new Gson();
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .forEach(line -> System.out.println(gson.toJson(answer(gson.fromJson(line, Request.class)))));
    }
}
