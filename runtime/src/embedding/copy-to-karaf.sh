# shellcheck shell=sh
# Copies the Karaf feature and its bundles into a Karaf's own repository, so that installing it needs no network.
set -eu
if [ $# -ne 1 ] || [ ! -d "$1/system" ]; then
    echo "Usage: sh $0 KARAF   KARAF is the folder that holds Karaf's bin, etc and system." >&2
    exit 2
fi
karaf=$1 here=$(dirname "$0")
features=$here/karaf-features.xml

# Takes a file, its group, artifact and version, and the end of its name.
put() {
    folder=$karaf/system/$(echo "$2" | tr . /)/$3/$4
    mkdir -p "$folder"
    cmp -s "$1" "$folder/$3-$4$5" || cp "$1" "$folder/$3-$4$5"
}

sed -n 's|.*>mvn:\(.*\)</bundle>|\1|p' "$features" | while IFS=/ read -r group artifact version; do
    jar=$here/$artifact-$version.jar
    [ -f "$jar" ] || jar=$here/../bundles/$artifact-$version.jar
    put "$jar" "$group" "$artifact" "$version" .jar
done
version=$(sed -n 's|.*<feature name="backplane" version="\([^"]*\)".*|\1|p' "$features")
put "$features" io.backplane backplane-karaf "$version" -features.xml
echo "Now, in Karaf:"
echo "feature:repo-add mvn:io.backplane/backplane-karaf/$version/xml/features"
echo "feature:install --no-auto-refresh backplane"
