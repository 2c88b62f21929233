// An adapter for maven-resolver's api and util, which also needs Gson.

import com.google.gson.Gson;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import org.eclipse.aether.util.version.GenericVersionScheme;
import org.eclipse.aether.version.InvalidVersionSpecificationException;

class Adapter {
    static class Request {
        String constraint;
        List<String> versions;
    }

    static Map<String, Object> answer(Request request) {
        try {
            var scheme = new GenericVersionScheme();
            var constraint = scheme.parseVersionConstraint(request.constraint);
            var marks = new StringBuilder();
            for (String version : request.versions) {
                marks.append(constraint.containsVersion(scheme.parseVersion(version)) ? '1' : '0');
            }
            return Map.of("valid", true, "matches", marks.toString());
        } catch (InvalidVersionSpecificationException error) {
            return Map.of("valid", false, "error", error.getMessage());
        }
    }

    public static void main(String[] arguments) {
        var gson = new Gson();
        for (var lines = new Scanner(System.in, "UTF-8").useDelimiter("\n"); lines.hasNext(); ) {
            System.out.println(gson.toJson(answer(gson.fromJson(lines.next(), Request.class))));
        }
    }
}
