package io.weir.acceptance;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses WEIR = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.weir");

    @ParameterizedTest
    @CsvSource({
        "api,       ''",
        "encoder,   ''",
        "paths,     ''",
        "collector, io.weir.paths",
        "testkit,   io.weir.metering",
        "transport, com.sun.nio.sctp org.apache.commons.compress net.jpountz.lz4",
        "kafka,     io.weir.collector org.apache.kafka",
        "metering,  com.lmax.disruptor com.sun.jna",
        "stages,    org.tomlj com.maxmind.db"
    })
    void eachPartDependsOnlyOnTheApiAndItsOwnLibraries(String part, String libraries) {
        List<String> allowed = new ArrayList<>();
        for (String name : ("java javax jdk.net org.jspecify io.weir.api " + libraries).split(" +", 0)) {
            allowed.add(name + "..");
        }
        classes()
                .that(belongTo(part))
                .should()
                .onlyDependOnClassesThat(belongTo(part).or(resideInAnyPackage(allowed.toArray(String[]::new))))
                .check(WEIR);
    }

    /** The stages' public packages are named for the meter, but are no part of it. */
    private static DescribedPredicate<JavaClass> belongTo(String part) {
        DescribedPredicate<JavaClass> named = resideInAnyPackage("io.weir." + part + "..");
        DescribedPredicate<JavaClass> stages =
                resideInAnyPackage("io.weir.metering.aggregate", "io.weir.metering.anonymize");
        return part.equals("stages") ? named.or(stages) : named.and(DescribedPredicate.not(stages));
    }

    /** A public package holds both the types that its internals use, and the classes that hand work to them. */
    @Test
    void noPackageTakesPartInACycleButWithItsOwnInternals() {
        slices().matching("io.weir.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        resideInAnyPackage("io.weir.api", "io.weir.metering", "io.weir.collector", "io.weir.paths"),
                        resideInAnyPackage("io.weir..internal.."))
                .check(WEIR);
    }

    @Test
    void noTwoClassesShareAName() {
        Map<String, List<String>> packagesByName = WEIR.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().endsWith("-info"))
                .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getPackageName, toList())));
        assertThat(packagesByName).containsKeys("FlowMeter", "IpfixExporter", "Main");
        packagesByName.values().removeIf(packages -> packages.size() == 1);
        assertThat(packagesByName).isEmpty();
    }

    @Test
    void theEncoderKnowsNoSocket() {
        noClasses()
                .that()
                .resideInAPackage("io.weir.encoder..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\..*(Socket|Datagram).*")
                .check(WEIR);
    }

    @Test
    void transportsKnowNoTemplate() {
        noClasses()
                .that()
                .resideInAPackage("io.weir.transport..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io\\.weir\\.api\\.(Template|DataRecord|InformationElement)")
                .check(WEIR);
    }

    @Test
    void examplesAndTheTestKitUseOnlyThePublicApi() {
        noClasses()
                .that()
                .resideInAnyPackage("io.weir.examples..", "io.weir.testkit..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.weir..internal..", "io.weir.cli..")
                .check(WEIR);
    }

    @Test
    void theLibraryNeverPrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.weir.cli..", "io.weir.examples..", "io.weir.testing..")
                .should()
                .callMethodWhere(target(owner(type(PrintStream.class))))
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(Throwable.class, "printStackTrace")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(WEIR);
    }
}
