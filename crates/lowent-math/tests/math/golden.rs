//! The stored forms of probabilities and reports.

use lowent_math::*;
use serde::{Serialize, de::DeserializeOwned};

#[track_caller]
fn assert_stored_as<T: Serialize + DeserializeOwned>(json: &str) {
    let value: T = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
}

#[test]
fn the_forms_do_not_change() {
    assert_stored_as::<Probability>("0.25");
    assert_stored_as::<Extremum>(r#"{"x":0.5,"z":0.25,"value":-0.125}"#);
    assert_stored_as::<GroupTesting>(
        r#"{"group_size":1,"tests_per_positive":2.5,"lower_bound":2.0}"#,
    );
}

#[cfg(feature = "stats")]
#[test]
fn the_forms_of_the_statistics_do_not_change() {
    assert_stored_as::<Estimate>(r#"{"p":0.5,"low":0.25,"high":0.75,"confidence":0.95}"#);
    assert_stored_as::<GeometricTest>(
        r#"{"p":0.5,"chi_squared":8.25,"degrees_of_freedom":2,"p_value":0.125}"#,
    );
}

#[test]
fn a_stored_probability_is_checked() {
    assert!(serde_json::from_str::<Probability>("1.5").is_err());
}
