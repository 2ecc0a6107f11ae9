using System.Xml.Linq;

namespace ExplicitCheck.Tests.Library;

public class PackageTests
{
    [Fact]
    public void ThePackageDependsOnWhatItsLayersUse()
    {
        var versions = XDocument.Load(Path.Combine(Paths.Root, "Directory.Packages.props")).Descendants("PackageVersion")
            .ToDictionary(package => package.Attribute("Include")!.Value, package => package.Attribute("Version")!.Value);
        var used = Layers(Path.Combine(Paths.Root, "src", "Checking", "Checking.csproj"))
            .SelectMany(project => project.Descendants("PackageReference"))
            .Select(package => package.Attribute("Include")!.Value)
            .Select(name => $"{name} {versions[name]}");
        var declared = XDocument.Load(Path.Combine(Paths.Root, "src", "Checking", "Checking.nuspec")).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .Select(package => $"{package.Attribute("id")?.Value} {package.Attribute("version")?.Value}");
        Assert.Equal(used.Distinct().Order(), declared.Order());
    }

    private static IEnumerable<XDocument> Layers(string path)
    {
        XDocument project = XDocument.Load(path);
        return project.Descendants("ProjectReference")
            .SelectMany(reference => Layers(Path.Combine(Path.GetDirectoryName(path)!, reference.Attribute("Include")!.Value)))
            .Prepend(project);
    }
}
