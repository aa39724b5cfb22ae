#include <QTest>

#include <cmath>

#include "core/base/files.h"
#include "core/methods/dss/model.h"
#include "tests/support/samples.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

DssFeatures features_of_noise(double strength) {
    return dss_features(noise({64, 64}, CV_8U, 100, 100 + strength));
}

DssModel stored(const std::string& name) {
    return decode_dss_model(read_file(Path(TEST_DATA) / name), name);
}

}  // namespace

class ModelFileTest : public QObject {
    Q_OBJECT

private slots:
    void the_published_form_standardises_the_75_features_and_nothing_else() {
        std::vector<DssExample> examples;
        std::vector<double> first_features;
        for (int strength = 10; strength <= 100; strength += 10) {
            examples.push_back({{features_of_noise(strength)}, 100.0 - strength});
            first_features.push_back(examples.back().frames[0].values()[0]);
        }
        const std::string bytes = encode_dss_model(train_dss(examples, DssLabels::Opinions, DssInputs::Features));
        const DssModel model = decode_dss_model({reinterpret_cast<const uchar*>(bytes.data()), bytes.size()}, "own");
        QVERIFY(model.inputs == DssInputs::Features && model.vectors.cols == 75);
        cv::Scalar mean, deviation;
        cv::meanStdDev(first_features, mean, deviation);
        QVERIFY(std::abs(model.centre(0) / mean[0] - 1) < 1e-5 && std::abs(model.gain(0) * deviation[0] - 1) < 1e-5);
        QVERIFY(std::abs(model.predict(features_of_noise(55)) - 45) < 5);
    }

    /// Both learned that noise of 10 to 100 levels scores 90 to 0.
    void a_stored_model_of_each_version_still_scores() {
        QVERIFY(stored("version-1.dss").inputs == DssInputs::LogRatios &&
                stored("version-2.dss").inputs == DssInputs::Features);
        for (const char* name : {"version-1.dss", "version-2.dss"}) {
            for (const double strength : {25, 75})
                QVERIFY2(std::abs(stored(name).predict(features_of_noise(strength)) - (100 - strength)) < 10, name);
        }
    }
};

QTEST_GUILESS_MAIN(ModelFileTest)
#include "model_file_test.moc"
