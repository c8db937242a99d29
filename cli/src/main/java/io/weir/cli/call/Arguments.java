package io.weir.cli.call;

import io.weir.api.internal.Secrets;
import io.weir.api.internal.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * A command line, taken apart by picocli unless it is a {@link PlainLine}. The model is built by hand, as reading annotations would slow the start.
 *
 * @param values by the option's long name
 */
public record Arguments(Map<String, List<OptionValue>> values, List<String> operands, boolean help) {
    public static Arguments parse(Syntax syntax, String... words) {
        Arguments plain = PlainLine.read(syntax, words);
        Arguments arguments = plain != null ? plain : byPicocli(syntax, words);
        if (!arguments.help) {
            count(syntax, arguments.operands);
        }
        return arguments;
    }

    static Arguments byPicocli(Syntax syntax, String... words) {
        // Each of picocli's converters loads its type, java.sql's too, and values stay text here.
        System.setProperty("picocli.converters.excludes", ".*");
        System.setProperty("picocli.disable.closures", "true");
        ParseResult result;
        try {
            result = new CommandLine(model(syntax)).setExpandAtFiles(false).parseArgs(words);
        } catch (ParameterException e) {
            throw explain(syntax, e);
        }
        Map<String, List<OptionValue>> values = new HashMap<>();
        for (OptionSpec option : result.matchedOptionsSet()) {
            List<OptionValue> given = new ArrayList<>();
            for (String text : option.stringValues()) {
                given.add(new OptionValue(text.isEmpty() && option.arity().max() == 0 ? "true" : text, ""));
            }
            values.put(option.longestName(), given);
        }
        List<String> operands =
                List.copyOf(result.commandSpec().positionalParameters().get(0).stringValues());
        return new Arguments(values, operands, result.isUsageHelpRequested());
    }

    public static CommandSpec model(Syntax syntax) {
        CommandSpec command = CommandSpec.create().name(syntax.name);
        command.parser().overwrittenOptionsAllowed(true);
        for (Option option : syntax.withPlugin()) {
            OptionSpec.Builder spec = option.letter().isEmpty()
                    ? OptionSpec.builder(option.name())
                    : OptionSpec.builder(option.letter(), option.name());
            if (option.isFlag()) {
                spec.type(boolean.class);
            } else {
                spec.type(String.class).paramLabel(option.label());
            }
            command.addOption(spec.description(option.help().replace("%", "%%")).build());
        }
        command.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        return command.addPositional(PositionalParamSpec.builder()
                .type(String[].class)
                .arity("0..*")
                .paramLabel(syntax.operands.label())
                .hideParamSyntax(true)
                .hidden(syntax.operands.most() == 0)
                .description(syntax.operands.help().replace("%", "%%"))
                .build());
    }

    private static void count(Syntax syntax, List<String> operands) {
        Syntax.Operands expected = syntax.operands;
        if (operands.size() < expected.least()) {
            throw new WrongCall(syntax.name + " needs " + expected.usage() + seeHelp(syntax));
        }
        if (operands.size() > expected.most()) {
            throw new WrongCall("unexpected '" + operands.get(expected.most()) + "'; the usage is " + syntax.usage());
        }
    }

    private static WrongCall explain(Syntax syntax, ParameterException mistake) {
        if (mistake instanceof MissingParameterException e && e.getMissing().get(0) instanceof OptionSpec option) {
            return new WrongCall(option.longestName() + " needs a value, " + option.paramLabel() + seeHelp(syntax));
        }
        if (mistake instanceof UnmatchedArgumentException e && !e.getUnmatched().isEmpty()) {
            String typed = Secrets.without(e.getUnmatched().get(0)).split("=", 2)[0];
            List<String> keys = syntax.withPlugin().stream().map(Option::key).toList();
            String nearest = Suggestions.nearest(typed.replaceFirst("^-+", ""), keys);
            return new WrongCall(syntax.name + " has no option '" + typed + "'"
                    + (nearest == null ? seeHelp(syntax) : "; did you mean '--" + nearest + "'?"));
        }
        return new WrongCall(mistake.getMessage() + seeHelp(syntax));
    }

    private static String seeHelp(Syntax syntax) {
        return "; see 'weir " + syntax.name + " --help'";
    }
}
