// An adapter for Gradle's version selectors. It needs the jars of a Gradle distribution, which include Gson.

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.gradle.api.internal.artifacts.ivyservice.ivyresolve.strategy.DefaultVersionComparator;
import org.gradle.api.internal.artifacts.ivyservice.ivyresolve.strategy.DefaultVersionSelectorScheme;
import org.gradle.api.internal.artifacts.ivyservice.ivyresolve.strategy.VersionParser;
import org.gradle.api.internal.artifacts.ivyservice.ivyresolve.strategy.VersionSelector;

class Adapter {
    static class Request {
        String dialect;
        String constraint;
        List<String> versions;
        List<String> options = List.of();
    }

    static Map<String, Object> answer(Request request) {
        if (!request.dialect.equals("gradle") || !request.options.stream().allMatch("bug-compatible"::equals)) {
            return Map.of("unsupported", true);
        }
        try {
            VersionSelector selector =
                    new DefaultVersionSelectorScheme(new DefaultVersionComparator(), new VersionParser())
                            .parseSelector(request.constraint);
            StringBuilder marks = new StringBuilder();
            for (String version : request.versions) {
                marks.append(selector.accept(version) ? '1' : '0');
            }
            return Map.of("valid", true, "matches", marks.toString());
        } catch (RuntimeException error) {
            return Map.of("valid", false, "error", error.toString());
        }
    }

    public static void main(String[] arguments) {
        Gson gson = new Gson();
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .forEach(line -> System.out.println(gson.toJson(answer(gson.fromJson(line, Request.class)))));
    }
}
